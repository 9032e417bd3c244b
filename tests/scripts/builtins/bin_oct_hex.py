for n in (0, 10, -10, True, 2**47, -(2**64)):
    print(bin(n), oct(n), hex(n))
try:
    hex(1.0)
except Exception as e:
    print(type(e).__name__, e)
