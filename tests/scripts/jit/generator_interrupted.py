def accumulate():
    total = 0
    while True:
        try:
            total += yield total
        except KeyError:
            total = -0.5

def run(g):
    next(g)
    for n in range(9000):
        last = g.send(n)
        if n == 5000: print(last, g.throw(KeyError))
        if n == 8000: print(last, g.close())

try:
    run(accumulate())
except Exception as e:
    print(type(e).__name__, e)
