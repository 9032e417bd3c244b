def steps():
    print("started")
    yield 1
    print("resumed")
    yield
    print("finished")

g = steps()
print("made", iter(g) is g, type(g).__name__, g.__name__)
print(next(g))
print(next(g))
print(next(g, "empty"), next(g, "still empty"))
