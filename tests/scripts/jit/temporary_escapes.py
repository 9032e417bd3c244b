class Point:
    def __init__(self, x):
        self.x = x

def run():
    kept = []
    for n in range(8000):
        point = Point(n)
        pair = (point, point)
        point.x += 1
        if n in (6000, 7000):
            kept.append(pair)
            pair[0].x += 0.5
            print(point.x)
    return [(a is b, b.x) for a, b in kept]

print(run())
