items = list(range(6))
items[::2] = "abc"
print(items)
items[::-1] = range(6)
print(items)
try:
    items[::2] = [1]
except Exception as e:
    print(type(e).__name__, e)
try:
    items[::-1] = []
except Exception as e:
    print(type(e).__name__, e)
print(items)
