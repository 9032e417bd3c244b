class Slow:
    def speed(self): return 1

class Fast:
    def speed(self): return 100

def run(car):
    total = 0
    for n in range(8000):
        total += car.speed() + isinstance(car, Slow)
        if n == 6000:
            car.__class__ = Fast
    return total

print(run(Slow()))
