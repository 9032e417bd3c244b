def run():
    step = 1
    def put(value):
        nonlocal step
        step = value
    def get():
        return step
    total = 0
    for n in range(9000):
        total += step + get()
        if n == 5000: put(2**50)
        if n == 7000: put(0.5)
    return total

print(run())
