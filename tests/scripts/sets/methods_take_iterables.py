a = {1, 2, 3}
print(sorted(a.union([4], (5,))), a.intersection(range(3), [2]), a.difference([1], [2]))
print(sorted(a.symmetric_difference([3, 4, 4])), a.union() == a, a.copy() is a)
print(a.issubset(range(5)), a.issuperset([1, 1]), a.isdisjoint("ab"))
try:
    a.union(1)
except Exception as e:
    print(type(e).__name__, e)
