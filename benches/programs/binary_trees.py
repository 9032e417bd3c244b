# Allocation: many short-lived trees beside one that stays alive.
ROUNDS = 4


class Node:
    def __init__(self, value, left, right):
        self.value = value
        self.left = left
        self.right = right


def grow(depth, value):
    if depth == 0:
        return Node(value, None, None)
    return Node(value, grow(depth - 1, value + 1), grow(depth - 1, value + 2))


def weigh(node):
    if node.left is None:
        return node.value
    return node.value + weigh(node.left) + weigh(node.right)


def main():
    keeper = grow(15, 0)
    for depth in (5, 8, 11, 14):
        total = 0
        for seed in range(ROUNDS * 2 ** (15 - depth)):
            total += weigh(grow(depth, seed))
        print(depth, total)
    print(weigh(keeper))


main()
