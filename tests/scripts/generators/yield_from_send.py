def inner():
    a = yield "first"
    b = yield "second"
    return a, b

def outer():
    result = yield from inner()
    yield result
    yield from [1, 2]

g = outer()
print(next(g), g.send(1), g.send(2), next(g))
try:
    g.send("lists cannot take this")
except Exception as e:
    print(type(e).__name__, e)
