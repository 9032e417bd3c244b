# lacks: Call
# lacks: Step
# lacks: Helper
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y

    def moved(self, by):
        return self.x ^ by


def run(count, point):
    total = 0
    for i in range(count):
        total ^= point.moved(i)
    return total


run(40, Point(1, 2))
