def adder(amount, scale):
    def add(n, scale=scale):
        return (n + amount) * scale
    return add

def run(function):
    total = 0
    for n in range(5000):
        total += function(n)
    return total

print(run(adder(1, 1)), run(adder(2, 1)), run(adder(1, 3)), run(adder(0.5, 1)))
