# loop has: Float(Mul)
# loop lacks: Box
def run(count, scale):
    total = 0
    for i in range(count):
        scale = scale * 0.5 + 1.25
    return total


run(40, 1.5)
