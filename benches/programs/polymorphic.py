# Call sites that see five classes: evaluating an expression tree.
ROUNDS = 12000
MODULUS = 10007


class Constant:
    def __init__(self, value):
        self.value = value

    def evaluate(self, x):
        return self.value


class Variable:
    def evaluate(self, x):
        return x


class Binary:
    def __init__(self, left, right):
        self.left = left
        self.right = right

    def evaluate(self, x):
        return self.combine(self.left.evaluate(x), self.right.evaluate(x)) % MODULUS


class Sum(Binary):
    def combine(self, a, b):
        return a + b


class Product(Binary):
    def combine(self, a, b):
        return a * b + 1


class Larger(Binary):
    def combine(self, a, b):
        return a if a > b else b


def build(depth, seed):
    seed = seed * 48271 % 2147483647
    if depth == 0:
        return Variable() if seed % 2 else Constant(seed % 100)
    kind = (Sum, Product, Larger)[seed % 3]
    return kind(build(depth - 1, seed + 1), build(depth - 1, seed + 2))


def main():
    tree = build(8, 1)
    total = 0
    for x in range(ROUNDS):
        total += tree.evaluate(x)
    print(total)


main()
