calls = []

def noisy(n):
    calls.append(n)
    return n * (2**60 if n == 6000 else 2)

def run():
    total = 0
    for n in range(8000):
        total += noisy(n) + noisy(n)
    return total

print(run(), len(calls))
