print(sorted([(2,), (1, "b"), (), (1, "a", 0), (1, "a")]))
print((1, 2) == (1.0, 2), (1, 2) == [1, 2], (1, "a") < (2, 0), (None,) <= (None,))
try:
    (1, "a") < (1, 0)
except Exception as e:
    print(type(e).__name__, e)
