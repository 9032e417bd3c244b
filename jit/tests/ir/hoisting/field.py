# has: Load(Field
# loop lacks: Load(
# loop lacks: Guard
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def run(count, point):
    total = 0
    for i in range(count):
        total ^= point.x ^ i
    return total


run(40, Point(1, 2))
