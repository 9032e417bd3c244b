def walk(change):
    items = {1, 2, 3}
    for n in items:
        change(items, n)
    return len(items)

print(walk(set.add))
try:
    walk(set.remove)
except Exception as e:
    print(type(e).__name__, e)
try:
    walk(lambda items, n: items.add(n + 10))
except Exception as e:
    print(type(e).__name__, e)
