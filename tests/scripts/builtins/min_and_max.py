print(min(3, 1, 2), max([3, 1, 2]), min("bca"), max(1, 1.0), min(1.0, 1), max({1: 9, 2: 0}))
print(max(["a", "bb", "cc"], key=len), min(-3, 2, key=abs), min([], default=None), max([1], key=None))
try:
    max([])
except Exception as e:
    print(type(e).__name__, e)
try:
    min()
except Exception as e:
    print(type(e).__name__, e)
try:
    min(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    max(1, "a")
except Exception as e:
    print(type(e).__name__, e)
try:
    max(1, 2, default=0)
except Exception as e:
    print(type(e).__name__, e)
