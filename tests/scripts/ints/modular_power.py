print(pow(3, 200, 1000), pow(-3, 3, 7), pow(3, 3, -7), pow(5, 0, 1), pow(0, 0, 7))
print(pow(2**100 + 7, 2**90, 2**126 + 11), pow(7, 2**64, 2**61 - 1))
print(pow(3, -1, 7), pow(10, -2, 17))
try:
    pow(2, 3, 0)
except Exception as e:
    print(type(e).__name__, e)
try:
    pow(2, -1, 4)
except Exception as e:
    print(type(e).__name__, e)
try:
    pow(2.0, 3, 5)
except Exception as e:
    print(type(e).__name__, e)
