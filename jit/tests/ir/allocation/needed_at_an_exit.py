# Only the branch that has never run uses the tuple, and its exit makes it.
# lacks: New
# has: exit Unreached
def run(count):
    total = 0
    for i in range(count):
        pair = (i, total)
        if i > 1000:
            print(pair)
    return total


run(40)
