# loop has: Load(ListHead
def run(count, items):
    total = 0
    for i in range(count):
        items.append(len(items))
    return total


run(40, [])
