r = range(3)
first, second = iter(r), iter(r)
print(next(first), next(first), next(second), list(first), list(r))
try:
    next(r)
except Exception as e:
    print(type(e).__name__, e)
