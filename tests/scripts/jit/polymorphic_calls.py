def kind(weight):
    class Kind:
        def weigh(self, n):
            return n % 5 * weight
    return Kind()

def run():
    items = [kind(weight) for weight in range(1, 10)]
    total = 0
    for n in range(18000):
        total += items[n % (1 + n // 2000)].weigh(n)
    return total

print(run())
