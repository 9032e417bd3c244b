def key(n):
    print("key", n)
    return -n

items = [2, 3, 1]
items.sort(key=key)
print(items)
try:
    items.sort(key=lambda n: 1 // (n - 1))
except Exception as e:
    print(type(e).__name__, e)
print(items)
