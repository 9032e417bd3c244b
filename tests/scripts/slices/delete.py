for part in (slice(1, 3), slice(None, None, 2), slice(None, None, -3), slice(4, 1), slice(5, 0, -2), slice(None)):
    items = list(range(7))
    del items[part]
    print(items)
try:
    del (1, 2)[:1]
except Exception as e:
    print(type(e).__name__, e)
