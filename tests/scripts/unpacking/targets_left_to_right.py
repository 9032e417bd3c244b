items = [0, 0, 0]
i = 0
i, items[i] = 2, "late"
print(items)
items[i], i = "early", 0
print(items, i)
node = node["next"] = {}
print(node)
a = b, c = [1, 2]
print(a, b, c)
