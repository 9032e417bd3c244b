a, b, items, table = 1, 2, [1, 2, 3], {"k": 1}
del a, (b, items[0]), table["k"]
print(items, table)
try:
    a
except Exception as e:
    print(type(e).__name__, e)
try:
    del b
except Exception as e:
    print(type(e).__name__, e)
