from array import array

items = array("h", range(6))
items[0] = -1
items[-1] += 300
items.append(7)
items.insert(-1, 8)
items.extend(array("h", [9]))
items.fromlist([1, 1])
print(items, items.pop(), items.pop(0), items.index(8), items.count(1), 9 in items, sum(items), [*reversed(items)])
items.remove(1)
items[1:3] = array("h", [20, 30, 40])
items[::4] = array("h", [0, 0, 0])
print(items, items[2:5], items[::-3], items[5:2])
del items[::2], items[0]
items.reverse()
items += items
items *= 2
print(items, items[:1] + items[:2] * 2)
items.byteswap()
print(items.tolist())
