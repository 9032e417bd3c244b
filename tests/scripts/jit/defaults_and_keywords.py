def mix(a, b=2, *rest, c=3, **more):
    return a + b * 10 + c * 100 + len(rest) + len(more)

def run():
    total = 0
    for n in range(8000):
        total += mix(n) + mix(1, c=n) + mix(b=1, a=2) + mix(1, 2, 3, d=4)
        if n == 6000:
            mix.__defaults__ = (5,)
    return total

print(run())
