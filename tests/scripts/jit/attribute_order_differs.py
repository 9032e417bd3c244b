class Bag: pass

def make(names):
    bag = Bag()
    for value, name in enumerate(names):
        setattr(bag, name, value)
    return bag

def total(bags):
    return sum(bag.x * 10 + bag.y for bag in bags)

print(total([make("xy")] * 5000))
print(total([make(names) for names in ("xy", "yx", "axy", "ybx", "abcdefghyx", "xay")] * 1000))
