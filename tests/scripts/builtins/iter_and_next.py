source = iter([1])
print(iter(source) is source, source.__next__(), next(source, "default"))
try:
    next(source)
except Exception as e:
    print(type(e).__name__, e)
items = [1, 0, 2, 3]
print(list(iter(items.pop, 0)), items)
try:
    iter(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    iter(1, 2)
except Exception as e:
    print(type(e).__name__, e)
try:
    next([])
except Exception as e:
    print(type(e).__name__, e)
