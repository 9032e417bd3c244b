def compare(n, x):
    return n == x, n > x, n / 3

for n in range(5000):
    last = compare(n, 4999.0)
print(last, compare(2**53 + 1, 2.0**53), compare(2**63 - 1, 2.0**63))
