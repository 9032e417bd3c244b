class Box:
    value = 0

def run(a, b, xs, ys):
    total = 0
    for n in range(5000):
        a.value = xs[0] = 1
        b.value = ys[0] = 2
        total += a.value + xs[0]
    return total

box, items = Box(), [0]
print(run(Box(), Box(), [0], [0]), run(box, box, items, items))
