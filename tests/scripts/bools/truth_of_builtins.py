print([bool(v) for v in (None, 0, 0.0, "", b"", (), [], {}, set(), frozenset(), range(0), {}.keys())])
print([bool(v) for v in (-1, 2**64, 1e-300, "0", (0,), [[]], {0: 0}, {0}, range(1))])
print([bool(v) for v in (object(), len, int, ..., iter([]), lambda: 0, slice(0))])
print(bool())
try:
    bool(1, 2)
except Exception as e:
    print(type(e).__name__, e)
