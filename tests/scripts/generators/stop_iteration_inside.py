def leaky():
    yield next(iter([]))

try:
    list(leaky())
except RuntimeError as e:
    print(e, repr(e.__cause__))
try:
    list(next(iter([])) for _ in "a")
except Exception as e:
    print(type(e).__name__, e)
