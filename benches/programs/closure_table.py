# Closures kept in a dict and dispatched by name: a pocket calculator.
ROUNDS = 12000


def make_calculator():
    value = 1
    memory = 0

    def add(n):
        nonlocal value
        value = (value + n) % 1000003

    def scale(n):
        nonlocal value
        value = value * n % 1000003

    def store(n):
        nonlocal memory
        memory = value + n

    def recall(n):
        add(memory * n)

    def twice(action):
        def run(n):
            action(n)
            action(n + 1)

        return run

    keys = {"add": add, "scale": scale, "store": store, "recall": recall, "boost": twice(scale)}
    return keys, lambda: value


def main():
    names = ["add", "scale", "store", "recall", "boost"]
    program = [(names[(k * k + k * 3) % 13 % 5], k % 17 + 2) for k in range(500)]
    total = 0
    for start in range(ROUNDS):
        keys, read = make_calculator()
        keys["add"](start)
        for name, operand in program:
            keys[name](operand)
        total += read()
    print(total)


main()
