# lacks: New
# lacks: Field
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y


def run(count):
    total = 0
    for i in range(count):
        point = Point(i, 3)
        total ^= point.x & point.y
    return total


run(40)
