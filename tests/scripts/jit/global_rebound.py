step = 1

def change(value):
    global step
    step = value

def run():
    total = 0
    for n in range(9000):
        total += step
        if n == 5000: change(2)
        if n == 7000: change(0.5)
    return total

print(run())
