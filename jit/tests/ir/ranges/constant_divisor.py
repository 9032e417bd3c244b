# loop has: Int(MulHigh)
# lacks: UnsignedDiv
def run(count):
    total = 0
    for i in range(count):
        total ^= i // 10
    return total


run(40)
