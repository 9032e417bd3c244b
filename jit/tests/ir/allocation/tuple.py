# lacks: New
def pair(n):
    return n, n >> 1


def run(count):
    total = 0
    for i in range(count):
        low, high = pair(i)
        total ^= low & high
    return total


run(40)
