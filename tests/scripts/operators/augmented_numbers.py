n = 10
n += 5; n -= 2; n *= 4; n //= 3
print(n)
n %= 10; n **= 3; n <<= 2; n >>= 1
print(n)
n &= 0xFF; n |= 0x100; n ^= 5; n /= 2
print(n)
try:
    n += "x"
except Exception as e:
    print(type(e).__name__, e)
