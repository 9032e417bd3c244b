# A product of 128 bits that is cut to 64 never becomes an object.
# loop has: Wide = Int(Mul)
# lacks: BoxWide
# lacks: Helper
def run(count):
    total = 0
    for i in range(count):
        total = (total ^ i) * 1099511628211 + 1 & 0xFFFFFFFFFFFFFFFF
    return total


run(40)
