print(sorted("bca"), sorted({2: 0, 1: 0}), sorted(n % 3 for n in range(5)), sorted([]))
print(sorted(["b", "A", "C"], key=str.lower, reverse=True), sorted([2, 1], key=None))
try:
    sorted([1, None])
except Exception as e:
    print(type(e).__name__, e)
try:
    sorted(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    sorted([1], len)
except Exception as e:
    print(type(e).__name__, e)
