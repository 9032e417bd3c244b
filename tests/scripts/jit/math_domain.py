import math

def run():
    total = 0.0
    try:
        for n in range(5000, -5, -1):
            total += math.floor(math.sqrt(n))
    except ValueError as e:
        print(n, total, e)

run()
