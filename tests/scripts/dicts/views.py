table = {"a": 1}
keys, values, items = table.keys(), table.values(), table.items()
table["b"] = 2
print(keys, values, items, len(items))
print("b" in keys, 2 in values, ("a", 1) in items, ("a", 2) in items, list(reversed(items)))
try:
    keys[0]
except Exception as e:
    print(type(e).__name__, e)
