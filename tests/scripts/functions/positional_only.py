def move(x, y=0, /, z=0):
    return x, y, z

def tag(name, /, **attributes):
    return name, attributes

print(move(1), move(1, 2, z=3), tag("a", name="b"))
try:
    move(x=1)
except Exception as e:
    print(type(e).__name__, e)
try:
    move(x=1, y=2)
except Exception as e:
    print(type(e).__name__, e)
try:
    tag(name="b")
except Exception as e:
    print(type(e).__name__, e)
