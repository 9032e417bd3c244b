def run():
    values = [1, 2.5, True, 2**50, "s", (1,)]
    counts = {}
    for n in range(12000):
        value = values[n % 6]
        doubled = value + value
        counts[doubled] = counts.get(doubled, 0) + 1
    return counts

print(run())
