for a, b in (({1}, {1, 2}), ({1, 2}, {2, 1}), ({1}, {2}), (set(), frozenset())):
    print(a == b, a < b, a <= b, a > b, a >= b)
try:
    {1} < [1]
except Exception as e:
    print(type(e).__name__, e)
