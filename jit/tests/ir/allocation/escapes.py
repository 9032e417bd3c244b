# loop has: New(Tuple)
def run(count, items):
    total = 0
    for i in range(count):
        items[0] = (i, i)
    return total


run(40, [None])
