def run(items):
    total = 0
    for n, item in enumerate(items):
        total += item
        if n == 5000:
            del items[5003:]
    return n, total

print(run(list(range(9000))))
