# The generator's body becomes part of the loop that consumes it.
# lacks: Call
# lacks: Step
# loop has: Int(Or)
def odds():
    n = 0
    while True:
        yield n | 1
        n += 2


def run():
    for n in odds():
        if n > 80:
            return n


run()
