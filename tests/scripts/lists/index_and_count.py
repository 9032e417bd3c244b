items = [1, "a", 1.0, True, None]
print(items.count(1), items.count("b"), items.index(None), items.index(1, 1), items.index(1, -2, 99))
try:
    items.index("b")
except Exception as e:
    print(type(e).__name__, e)
try:
    items.index(None, 0, 4)
except Exception as e:
    print(type(e).__name__, e)
