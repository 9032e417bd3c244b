def fail(value):
    raise ValueError(value)

try:
    sorted([1, 2], key=fail)
except Exception as e:
    print(type(e).__name__, e)
try:
    list(map(fail, "a"))
except Exception as e:
    print(type(e).__name__, e)
try:
    max([3], key=fail)
except Exception as e:
    print(type(e).__name__, e)
try:
    sum(fail(n) for n in [4])
except Exception as e:
    print(type(e).__name__, e)
try:
    dict(filter(fail, [5]))
except Exception as e:
    print(type(e).__name__, e)
