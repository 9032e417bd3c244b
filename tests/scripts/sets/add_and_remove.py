items = {1}
items.add(2)
items.add(2)
items.discard(9)
items.remove(1)
print(items, len(items), items.pop(), items)
try:
    items.remove(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    items.pop()
except Exception as e:
    print(type(e).__name__, e)
