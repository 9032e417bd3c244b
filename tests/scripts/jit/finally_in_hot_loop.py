def run():
    total = exits = 0
    for n in range(9000):
        try:
            if n % 3 == 0:
                continue
            if n == 7001:
                break
            total += 100 // (n % 1000)
        except ZeroDivisionError:
            total -= 1
        finally:
            exits += 1
    return n, total, exits

print(run())
