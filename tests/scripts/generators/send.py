def accumulate():
    total = 0
    while True:
        total += yield total

g = accumulate()
try:
    g.send(1)
except Exception as e:
    print(type(e).__name__, e)
print(g.send(None), g.send(5), g.send(7))
try:
    next(g)
except Exception as e:
    print(type(e).__name__, e)
print(list(g))
