# Generators feeding generators: filter, difference and batch a stream of readings.
READINGS = 1000000


def readings(count):
    seed = 5
    for _ in range(count):
        seed = seed * 48271 % 2147483647
        yield seed % 1000


def within(source, low, high):
    for value in source:
        if low <= value <= high:
            yield value


def changes(source):
    previous = 0
    for value in source:
        yield value - previous
        previous = value


def batch_totals(source, size):
    total = count = 0
    for value in source:
        total += value
        count += 1
        if count == size:
            yield total
            total = count = 0


squares = (step * step for step in changes(within(readings(READINGS), 100, 900)))
print(sum(total % 1009 for total in batch_totals(squares, 8)))
