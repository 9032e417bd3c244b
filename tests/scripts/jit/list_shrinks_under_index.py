def trim(items, n):
    if n == 5000:
        items.clear()

def run(items):
    total = 0
    try:
        for n in range(len(items)):
            trim(items, n)
            total += items[n]
    except IndexError as e:
        print(n, total, e)

run(list(range(9000)))
