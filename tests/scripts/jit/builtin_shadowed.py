def run(items):
    global len, range
    total = 0
    for n in range(9000):
        total += len(items)
        if n == 5000:
            len = lambda items: 100
        if n == 7000:
            del len
    range = lambda n: [0]
    return total

print(run([1, 2]), run([1, 2]))
