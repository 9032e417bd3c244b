def run():
    total = 0
    for n in range(8000):
        total += 0.5 if n == 6000 else 1
        if n in (5999, 6000):
            print(total)
    return total

print(run())
