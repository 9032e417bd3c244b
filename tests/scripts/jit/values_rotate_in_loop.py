def run():
    a, b, c, x, y = 1, 2, 3, 0.5, 1.5
    for n in range(8000):
        a, b, c = b, c, a
        x, y = y, x
        if n == 6000:
            a, x = x, a
    return a, b, c, x, y

print(run())
