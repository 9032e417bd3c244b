class Point:
    def __init__(self, x):
        self.x = x

def shifted(self, x):
    self.y = 0
    self.x = -x

def run():
    total = 0
    for n in range(8000):
        total += Point(n).x
        if n == 6000:
            Point.__init__ = shifted
    return total

print(run())
