# A store to one field leaves the load of another free to move.
# has: Load(Field
# loop has: Store(Field
# loop lacks: Load(Field
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def run(count, point):
    total = 0
    for i in range(count):
        point.y = point.x ^ i
    return total


run(40, Point(1, 2))
