a, b = {1, 2, 3}, {3, 4}
print(sorted(a | b), sorted(a & b), sorted(a - b), sorted(a ^ b), a - a)
try:
    a | [1]
except Exception as e:
    print(type(e).__name__, e)
try:
    a + b
except Exception as e:
    print(type(e).__name__, e)
