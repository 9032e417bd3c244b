print(list(reversed([1, 2])), list(reversed((1, 2))), list(reversed("ab")), list(reversed([])))
items = [1, 2, 3]
source = reversed(items)
print(next(source))
items.clear()
print(list(source))
try:
    reversed({1})
except Exception as e:
    print(type(e).__name__, e)
try:
    reversed(iter([]))
except Exception as e:
    print(type(e).__name__, e)
