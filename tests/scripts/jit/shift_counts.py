def shift(value, count):
    return value << count, value >> count, -value >> count

total = 0
for n in range(5000):
    total += sum(shift(n, n % 8))
print(total)
for count in (31, 32, 47, 61, 63, 64, 65, 120):
    print(shift(5, count))
try:
    shift(5, -1)
except Exception as e:
    print(type(e).__name__, e)
