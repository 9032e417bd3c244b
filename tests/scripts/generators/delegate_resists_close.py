def stubborn():
    try:
        yield 1
    except GeneratorExit:
        yield 2

def outer():
    try:
        yield from stubborn()
    except RuntimeError as e:
        print("caught", e)

g = outer()
print(g.gi_suspended, next(g), g.gi_suspended, g.close(), g.gi_frame)
