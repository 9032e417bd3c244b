for a, b in ((1, 2.5), (2.5, 2), (True, 0.5), (2**47, 0.5), (2**100, -3.0)):
    print(a + b, a - b, a * b, a / b)
print(type(2 * 1.0).__name__, type(4 / 2).__name__)
try:
    1.5 + "x"
except Exception as e:
    print(type(e).__name__, e)
try:
    1.5 & 1
except Exception as e:
    print(type(e).__name__, e)
try:
    ~1.5
except Exception as e:
    print(type(e).__name__, e)
