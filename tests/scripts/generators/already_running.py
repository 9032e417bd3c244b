def selfish():
    try:
        next(g)
    except Exception as e:
        print(type(e).__name__, e)
    try:
        g.close()
    except Exception as e:
        print(type(e).__name__, e)
    yield "alive"

g = selfish()
print(next(g))
