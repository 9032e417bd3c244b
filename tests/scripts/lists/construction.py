source = [1, 2]
print([], [1,], list(), list("ab"), list({"k": 1}), list(range(2)))
print(list(source) == source, list(source) is source, source.copy() is source)
try:
    list(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    list([], [])
except Exception as e:
    print(type(e).__name__, e)
