from array import array

for code in "bBhHiIlLqQfd":
    items = array(code, [1, 2, 127])
    print(items, items.typecode, items.itemsize, len(items), items.tobytes().hex(), array(code, bytes(items)) == items)
print(array("f", [0.1, 1e40]), array("Q", [2**64 - 1]), array("i"), array("u", "añb"), array("u", "ab")[::-1].tounicode())
print(array("i", [1]) == array("d", [1]), array("i", [1]) != [1], array("b", [1, 2]) < array("b", [2]), type(items))
