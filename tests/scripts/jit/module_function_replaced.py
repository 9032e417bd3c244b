import math

def run():
    total = 0
    for n in range(6000):
        total += math.floor(n / 2)
        if n == 5000:
            math.floor = lambda x: -1
    return total

print(run())
