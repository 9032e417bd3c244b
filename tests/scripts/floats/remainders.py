import math

values = [0.0, -0.0, 5e-324, 1e-310, 0.1, 0.75, 1.5, -2.5, 3.0, 7.25, -1e17, 1.7e308]
for x in values:
    print([(x % y, math.fmod(x, y)) for y in values + [math.inf, -math.inf] if y])
