from itertools import islice
for bounds in (0,), (2,), (None,), (2, 5), (1, 8, 3), (1, 9, 3), (5, 2), (3, 3), (7, None):
    source = iter(range(10))
    print(list(islice(source, *bounds)), next(source, None))
try:
    islice([], -1)
except Exception as e:
    print(type(e).__name__, e)
try:
    islice([], -1, 2)
except Exception as e:
    print(type(e).__name__, e)
try:
    islice([], 0, 2, 0)
except Exception as e:
    print(type(e).__name__, e)
