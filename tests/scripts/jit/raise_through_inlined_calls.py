def inner(n):
    if n >= 6000 and n % 500 == 0:
        raise ValueError(n)
    return n

def middle(n):
    return inner(n + 1) * 2

def outer(n):
    return middle(n) + 1

def run():
    total = 0
    for n in range(8000):
        try:
            total += outer(n)
        except ValueError as e:
            print(n, total, e)
    return total

print(run())
