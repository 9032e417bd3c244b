def inner():
    try:
        yield 1
    except KeyError:
        yield "inner caught"
    try:
        yield 2
    except IndexError:
        return "inner returned"

def outer():
    yield (yield from inner())
    try:
        yield from [3]
    except ValueError:
        yield "outer caught"

g = outer()
print(next(g), g.throw(KeyError), next(g), g.throw(IndexError), next(g), g.throw(ValueError))
