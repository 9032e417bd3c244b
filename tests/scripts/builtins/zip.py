print(list(zip()), list(zip("ab")), list(zip("abc", range(2), [0, 0, 0])), list(zip(*[(1, 2), (3, 4)])))
source = iter(range(7))
print(list(zip(source, source)), list(source))
try:
    zip([], 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    list(zip("ab", "a", strict=True))
except Exception as e:
    print(type(e).__name__, e)
try:
    list(zip("a", "a", "ab", strict=True))
except Exception as e:
    print(type(e).__name__, e)
