from bisect import bisect, bisect_left, insort, insort_left
items = [1, 2, 2, 4]
print([(bisect_left(items, n), bisect(items, n)) for n in range(6)], bisect(items, 2, 0, 2), bisect_left(items, 0, lo=2))
print(bisect("aceg", "d"), bisect_left(range(10**12), 49, key=lambda n: n * n))
insort(items, 2.0)
insort_left(items, -4, key=abs)
print(items)
try:
    bisect(items, 1, -1)
except Exception as e:
    print(type(e).__name__, e)
try:
    bisect(items, 9, 0, 99)
except Exception as e:
    print(type(e).__name__, e)
try:
    bisect(items, "a")
except Exception as e:
    print(type(e).__name__, e)
