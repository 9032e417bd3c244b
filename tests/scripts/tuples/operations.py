items = (1, 2, 1)
print(items + (4,), items * 2, 0 * items, len(items), 2 in items)
print(items.count(1), items.index(1, 1), max(items), tuple(reversed(items)))
try:
    items.index(9)
except Exception as e:
    print(type(e).__name__, e)
