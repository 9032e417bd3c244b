def ignores():
    try:
        yield
    except GeneratorExit:
        yield

def fails():
    try:
        yield
    finally:
        raise ValueError("in clean-up")

for make in (ignores, fails):
    g = make()
    next(g)
    try:
        g.close()
    except Exception as e:
        print(type(e).__name__, e)
    print(list(g))
