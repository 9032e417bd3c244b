def run():
    x, items = 1.0, [0.0]
    for n in range(6000):
        x *= 1.15
        items[0] = -(x - x)
    return x, items, type(items[0]).__name__

print(run())
