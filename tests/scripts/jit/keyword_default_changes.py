def scale(n, offset=1, *, by=2, a_rather_long_name=0, **others):
    return n * by + offset + len(others) + a_rather_long_name

def step(n, *, by=3):
    return n + by

def run():
    total = 0
    for n in range(6000):
        total += step(n) + scale(n, extra=1, a_rather_long_name=2) + scale(offset=2, n=n, by=1)
        if n == 3000:
            step.__kwdefaults__["by"] = 0.5
        if n == 4000:
            scale.__kwdefaults__ = {"by": 7, "a_rather_long_name": 1}
        if n == 5990:
            print(total)
            del step.__kwdefaults__["by"]

try:
    run()
except TypeError as error:
    print(error)
