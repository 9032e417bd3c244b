def run():
    a = b = c = 0
    for n in range(6000, -3000, -1):
        a += n // 7 + n % 7
        b += n // 8 * 3 + n % 8
        c += n // -4 * 3 + n % -5
    return a, b, c

print(run())
