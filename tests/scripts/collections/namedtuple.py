from collections import namedtuple
Point = namedtuple("Point", "x, y z", defaults=[0])
point = Point(1, y=2)
x, y, z = point
print(point, point.y, point[-1], x, point._asdict(), point._replace(z=9), Point._make("abc"), Point._field_defaults)
print(point == (1, 2, 0), {(1, 2, 0): "found"}[point], sorted([Point(2, 0), point]), point + (1,), Point)
print(namedtuple("Odd", ["a", "def", "a", "_b"], rename=True)._fields, Point.__doc__)
match point:
    case Point(a, b):
        print(a, b)

class Sized(Point):
    def size(self):
        return self.x + self.y

print(Sized(3, 4), Sized(3, 4).size())
try:
    point.x = 1
except Exception as e:
    print(type(e).__name__, e)
try:
    point.w = 1
except Exception as e:
    print(type(e).__name__, e)
try:
    Point()
except Exception as e:
    print(type(e).__name__, e)
try:
    Point(1, 2, 3, 4)
except Exception as e:
    print(type(e).__name__, e)
try:
    Point(1, 2, x=1)
except Exception as e:
    print(type(e).__name__, e)
try:
    Point(1, 2, w=1)
except Exception as e:
    print(type(e).__name__, e)
try:
    point._replace(w=1)
except Exception as e:
    print(type(e).__name__, e)
try:
    Point._make([1])
except Exception as e:
    print(type(e).__name__, e)
try:
    namedtuple("Bad", "a a")
except Exception as e:
    print(type(e).__name__, e)
try:
    namedtuple("Bad", "a 1")
except Exception as e:
    print(type(e).__name__, e)
