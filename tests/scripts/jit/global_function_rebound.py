def score(n):
    return n

def run():
    global score
    total = 0
    for n in range(8000):
        total += score(n)
        if n == 6000:
            score = lambda n: -1
    return total

print(run())
