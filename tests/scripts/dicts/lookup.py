table = {"a": 1, None: 2}
print(table["a"], table[None], table.get("b"), table.get("b", 0), len(table))
try:
    table["b"]
except Exception as e:
    print(type(e).__name__, e)
try:
    del table[3]
except Exception as e:
    print(type(e).__name__, e)
try:
    table[[]] = 1
except Exception as e:
    print(type(e).__name__, e)
try:
    table.get({})
except Exception as e:
    print(type(e).__name__, e)
try:
    table.get()
except Exception as e:
    print(type(e).__name__, e)
