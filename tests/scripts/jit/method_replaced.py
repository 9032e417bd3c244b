class Base:
    def value(self): return 1

class Child(Base): pass

def run(item):
    total = 0
    for n in range(12000):
        total += item.value()
        if n == 5000: Base.value = lambda self: 10
        if n == 7000: Child.value = lambda self: 100
        if n == 9000: item.value = lambda: 1000
        if n == 11000: del item.value, Child.value
    return total

print(run(Child()))
