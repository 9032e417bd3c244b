items = [0, 1, 2, 3, 4]
items[1:3] = "abc"
print(items)
items[:2] = []
items[99:] = (7, 8)
print(items)
items[3:1] = ["inserted"]
print(items)
items[:] = (n for n in range(2))
print(items)
