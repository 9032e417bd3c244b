class Shape: pass
class Square(Shape): pass
class Colour: pass
class Count(int): pass

def run(values):
    tally = [0] * 5
    moved = Square()
    for n in range(6000):
        value = values[n // 1000]
        tally[0] += isinstance(value, Shape)
        tally[1] += isinstance(value, (int, Colour))
        tally[2] += type(value) is int
        tally[3] += type(moved) is Square
        if n == 4500:
            moved.__class__ = Colour
        tally[4] += isinstance(moved, Shape)
    return tally

print(run([1, 2, 3, True, 2**70, Count(1)]))
print(run([Square(), Square(), Shape(), Colour(), None, Square]))
