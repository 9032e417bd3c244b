x = "global"

def make(x, y):
    class Box:
        x = x
        z = y
        def read(self):
            return x
    return Box

Box = make("outer x", "outer y")
print(Box.x, Box.z, Box().read())
