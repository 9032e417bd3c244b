class Point:
    __match_args__ = ("x", "y")
    def __init__(self, x, y):
        self.x, self.y = x, y

class Pixel(Point):
    colour = "red"

for value in (Point(0, 0), Point(0, 2), Pixel(1, 2), Point(3, 4), (0, 0)):
    match value:
        case Point(0, 0): print("origin")
        case Point(0, y=y): print("axis", y)
        case Point(colour=colour): print(colour)
        case Point(): print("point")
        case _: print("other")
