r = range(10, 0, -3)
print([n for n in range(-3, 14) if n in r], 4.0 in r, 4.5 in r, "a" in r)
print(r.index(4), r.count(4), r.count(5), 10**17 in range(0, 10**18, 10))
try:
    r.index(5)
except Exception as e:
    print(type(e).__name__, e)
