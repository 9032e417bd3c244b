# That a list had an item to pop says nothing about its length on other paths.
def last_position(items, pops):
    last = len(items) - 1
    if pops:
        items.pop()
        return len(items)
    return "empty" if last < 0 else last


for _ in range(8):
    print(last_position([1, 2], True), last_position([], False), last_position([1], False))
