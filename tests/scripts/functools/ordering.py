from functools import cmp_to_key, total_ordering
print(sorted(["bb", "a", "cc"], key=cmp_to_key(lambda a, b: len(b) - len(a))))
for name in "__lt__", "__le__", "__gt__", "__ge__":
    members = {name: lambda a, b: getattr(a.n, name)(b.n), "__eq__": lambda a, b: a.n == b.n}
    cls = total_ordering(type("Box", (), members))
    low, high = cls(), cls()
    low.n, high.n = 1, 2
    print([(a < b, a <= b, a > b, a >= b) for a, b in ((low, high), (low, low), (high, low))])
try:
    total_ordering(type("Bare", (), {}))
except Exception as e:
    print(type(e).__name__, e)
