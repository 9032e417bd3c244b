# Keywords and defaults are bound at compile time.
# lacks: Call
# lacks: Step
def mix(a, b=5):
    return a & b


def run(count):
    total = 0
    for i in range(count):
        total ^= mix(b=7, a=i)
    return total


run(40)
