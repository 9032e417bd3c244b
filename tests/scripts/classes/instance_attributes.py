class Point:
    def __init__(self, x, y=0):
        self.x = x
        self.y = y

p = Point(1)
p.z = 3
del p.x
p.x = "back"
print(p.__dict__, p.__class__ is Point)
try:
    p.w
except Exception as e:
    print(type(e).__name__, e)
try:
    del p.w
except Exception as e:
    print(type(e).__name__, e)
try:
    object().x = 1
except Exception as e:
    print(type(e).__name__, e)
