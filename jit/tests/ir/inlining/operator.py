# lacks: Call
# lacks: Step
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y

    def __and__(self, mask):
        return self.y & mask


def run(count, point):
    total = 0
    for i in range(count):
        total ^= point & i
    return total


run(40, Point(1, 2))
