from array import array

items = array("h", [0x4241, 0x2043])
print(b"-" + items, bytearray(b"-") + items, b",".join([items, items]), items in b"xABC y", b"ABC D".startswith(items))
print(b"xABC y".find(items), b"xABC y".split(items), str(items, "ascii"), int.from_bytes(items, "big"), b"ABC " == items)
grown = bytearray(b"ab")
grown.extend(array("B", [99]))
grown[:1] = items
print(grown)
