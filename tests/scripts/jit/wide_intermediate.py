def stream(multiplier, modulus):
    x = 1
    for _ in range(5000):
        x = (x * multiplier + 12345) % modulus
    return x

print(stream(75, 65537), stream(1103515245, 2**31), stream(2**40 + 1, 2**61 - 1), stream(2**62 + 5, 2**64))
