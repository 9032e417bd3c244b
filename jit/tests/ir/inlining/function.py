# lacks: Call
# lacks: Step
# loop has: Int(Mul)
def triple(n):
    return n * 3


def run(count):
    total = 0
    for i in range(count):
        total ^= triple(i)
    return total


run(40)
