# loop has: Checked(Mul)
def run(count, factor):
    total = 0
    for i in range(count):
        total ^= i * factor
    return total


run(40, 3)
