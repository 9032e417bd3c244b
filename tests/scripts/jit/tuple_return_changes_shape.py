def split(n):
    if n == 5000: return [1, 2]
    if n == 7000: return 1, 2, 3
    return n // 10, n % 10

def run():
    total = 0
    try:
        for n in range(8000):
            high, low = split(n)
            total += high - low
    except ValueError as e:
        print(n, total, high, low, e)

run()
