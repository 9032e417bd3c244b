def run():
    total = 0.0
    for n in range(6000, -3001, -1):
        x = n * 0.25
        total += x % 1.5 + x // 2.0 + x % -2.0
    return total, x % 1.5, x % -2.0

print(run())
