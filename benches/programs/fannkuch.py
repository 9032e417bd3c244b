# Swaps in short lists: count prefix reversals for every permutation.
def reverse(items, low, high):
    while low < high:
        items[low], items[high] = items[high], items[low]
        low += 1
        high -= 1


def advance(order):
    """Steps to the next permutation in dictionary order, if there is one."""
    last = len(order) - 1
    pivot = last - 1
    while pivot >= 0 and order[pivot] > order[pivot + 1]:
        pivot -= 1
    if pivot < 0:
        return False
    other = last
    while order[other] < order[pivot]:
        other -= 1
    order[pivot], order[other] = order[other], order[pivot]
    reverse(order, pivot + 1, last)
    return True


def survey(size):
    order = list(range(size))
    most = total = 0
    while True:
        stack = order[:]
        flips = 0
        while stack[0] != 0:
            reverse(stack, 0, stack[0])
            flips += 1
        total += flips
        if flips > most:
            most = flips
        if not advance(order):
            return most, total


for size in (7, 8, 9, 9):
    most, total = survey(size)
    print(size, most, total)
