def compare(a, b):
    bits = 0
    if a < b: bits |= 1
    if not a >= b: bits |= 2
    if a <= b: bits |= 4
    if not a > b: bits |= 8
    if a == b: bits |= 16
    if a != a: bits |= 32
    if a: bits |= 64
    return bits

nan = float("nan")
print(sum(compare(n * 0.5, 900.0) for n in range(5000)))
print(compare(nan, 1.0), compare(1.0, nan), compare(nan, nan), compare(-0.0, 0.0))
