items = [1, 2, 3]
items[1:2] = items
print(items)
items[::-1] = items
print(items)
items[:0] = items
print(items)
