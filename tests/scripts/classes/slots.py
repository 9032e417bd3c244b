class Point:
    __slots__ = ("x", "y")

class Open(Point):
    pass

p = Point()
p.x = 1
print(p.x, hasattr(p, "__dict__"))
try:
    p.y
except Exception as e:
    print(type(e).__name__, e)
try:
    p.z = 1
except Exception as e:
    print(type(e).__name__, e)
o = Open()
o.x, o.z = 1, 2
print(vars(o))
