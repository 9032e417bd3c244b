# A remainder is below its divisor, so no code tests that.
# lacks: , 99
# loop lacks: Int(And)
def run(count):
    total = 0
    for i in range(count):
        if i % 8 < 99:
            total ^= i
    return total


run(40)
