print(sum([]), sum(range(5), 10), sum([0.1] * 10), sum([1, 2.5]), sum([[1], [2]], []), sum([1], start=2))
print(sum([2**46] * 4), sum([2**62] * 4), sum([2**100, -(2**100), 1]))
try:
    sum(["a"])
except Exception as e:
    print(type(e).__name__, e)
try:
    sum(["a"], "")
except Exception as e:
    print(type(e).__name__, e)
try:
    sum(1)
except Exception as e:
    print(type(e).__name__, e)
