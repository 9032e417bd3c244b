# A float loop with an early exit.
SIZE = 500
LIMIT = 200


def escape_time(cx, cy, limit):
    x = y = 0.0
    for n in range(limit):
        xx = x * x
        yy = y * y
        if xx + yy > 4.0:
            return n
        y = 2.0 * x * y + cy
        x = xx - yy + cx
    return limit


def main():
    inside = total = 0
    for row in range(SIZE):
        cy = 2.5 * row / SIZE - 1.25
        for col in range(SIZE):
            n = escape_time(2.5 * col / SIZE - 2.0, cy, LIMIT)
            total += n
            if n == LIMIT:
                inside += 1
    print(inside, total)


main()
