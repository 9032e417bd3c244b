part = slice(1, 10, 3)
print(part, slice(4), part.start, part.stop, part.step)
print(part == slice(1, 10, 3), part == slice(1, 10))
print(part.indices(5), slice(None, None, -1).indices(4), slice(-9, 9).indices(0))
try:
    slice()
except Exception as e:
    print(type(e).__name__, e)
try:
    hash(part)
except Exception as e:
    print(type(e).__name__, e)
try:
    part.indices(-1)
except Exception as e:
    print(type(e).__name__, e)
