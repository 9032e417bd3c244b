# has: Pure(
# loop lacks: Pure(
def run(count, table, key):
    total = 0
    for i in range(count):
        total ^= table[key] ^ i
    return total


run(40, {5: 1, 6: 2}, 5)
