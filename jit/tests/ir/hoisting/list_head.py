# The length moves out, and the test of each index against it stays.
# loop lacks: Load(ListHead
# loop has: Guard
# loop has: Load(ListItems
def run(count, items):
    total = 0
    for i in range(count):
        total ^= items[i]
    return total


run(40, [7] * 40)
