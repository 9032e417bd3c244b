items = [1, 2, 3, 2, 4, 5]
print(items.pop(), items.pop(0), items.pop(-1), items.remove(2.0), items)
try:
    items.pop(2)
except Exception as e:
    print(type(e).__name__, e)
try:
    items.remove(9)
except Exception as e:
    print(type(e).__name__, e)
items.clear()
try:
    items.pop()
except Exception as e:
    print(type(e).__name__, e)
