print(range(0) == range(5, 2), range(0, 3, 2) == range(0, 4, 2), range(1, 2, 5) == range(1, 2))
print(range(3) == [0, 1, 2], range(3) != range(4), {range(0, 3, 2): "found"}[range(0, 4, 2)])
try:
    range(1) < range(2)
except Exception as e:
    print(type(e).__name__, e)
