def run(items):
    total = 0
    try:
        for n in range(4999, -6000, -1):
            items[n] += 1
            total += items[n]
    except IndexError as e:
        print(n, total, e)

run(list(range(5000)))
