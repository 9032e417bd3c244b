# Functions that return several values: a ball bouncing in a box.
STEPS = 2000000


def bounce(position, speed, size):
    position += speed
    if position < 0:
        return -position, -speed, 1
    if position > size:
        return 2 * size - position, -speed, 1
    return position, speed, 0


def ordered(a, b):
    if a <= b:
        return a, b
    return b, a


def rotate(x, y):
    return 0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y


def main():
    x, y, vx, vy = 10, 20, 7, 11
    u, v = 1.0, 0.0
    hits = spread = 0
    for _ in range(STEPS):
        x, vx, hit_x = bounce(x, vx, 1009)
        y, vy, hit_y = bounce(y, vy, 757)
        low, high = ordered(x, y)
        u, v = rotate(u, v)
        hits += hit_x + hit_y
        spread += high - low
    print(hits, spread, "%.5f %.5f" % (u, v))


main()
