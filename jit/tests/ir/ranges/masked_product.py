# Two bytes multiply without a test for overflow.
# loop has: Int(Mul)
# lacks: Checked
def run(count):
    total = 0
    for i in range(count):
        total ^= (i & 255) * (i >> 1 & 255)
    return total


run(40)
