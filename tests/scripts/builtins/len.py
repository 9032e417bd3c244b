print([len(v) for v in ("né", b"ab", [], (1,), {1: 2}, {1, 2}, range(7))])
try:
    len(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    len(n for n in ())
except Exception as e:
    print(type(e).__name__, e)
try:
    len()
except Exception as e:
    print(type(e).__name__, e)
try:
    len([], [])
except Exception as e:
    print(type(e).__name__, e)
try:
    len(obj=[])
except Exception as e:
    print(type(e).__name__, e)
