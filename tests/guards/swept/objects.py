class Shape:
    def __init__(self, name, *sides, **extra):
        self.name, self.sides, self.extra, self.cache = name, sides, extra, {}
    def __lt__(self, other): return sum(self.sides) < sum(other.sides)
    def __repr__(self): return f'{self.name.title()}{self.sides!r:>12}'
class Square(Shape):
    def __init__(self, side): super().__init__('a square', *[side] * 4, regular=True)
shapes = sorted([Square(n) for n in (3, 1, 2)] + [Shape('a triangle', 3, 4, 5)])
print(shapes, {shape.name: len(shape.sides) for shape in shapes}, ' '.join(map(str, {1, 2} | {2**70})))
