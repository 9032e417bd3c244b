items = [3, -1.5, 2**70, True, 0]
print(items.sort(), items)
items.sort(reverse=True)
print(items)
items.reverse()
print(items)
try:
    [1, "a"].sort()
except Exception as e:
    print(type(e).__name__, e)
try:
    items.sort(len)
except Exception as e:
    print(type(e).__name__, e)
