for count in (0, 1, 30, 31, 32, 46, 47, 48, 62, 63, 64, 65, 125):
    print(count, 1 << count, -3 << count, 2**100 >> count, -(2**70) - 1 >> count)
print(5 >> 64, -5 >> 64, 5 >> 1000, -5 >> 1000, 0 << 1000)
try:
    1 << -1
except Exception as e:
    print(type(e).__name__, e)
try:
    1 >> -1
except Exception as e:
    print(type(e).__name__, e)
try:
    1 << 1.0
except Exception as e:
    print(type(e).__name__, e)
