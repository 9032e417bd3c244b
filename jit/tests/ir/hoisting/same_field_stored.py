# The two may be one object, so the load stays.
# loop has: Load(Field
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def run(count, first, second):
    total = 0
    for i in range(count):
        total ^= first.x
        second.x = i
    return total


run(40, Point(1, 2), Point(3, 4))
