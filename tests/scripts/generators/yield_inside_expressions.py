def build():
    print([(yield "a"), (yield "b") + (yield "c")], {(yield "k"): (yield "v")})
    print(max((yield "x"), (yield "y")))
    yield "end"

g = build()
print(next(g))
for n in range(7):
    print(g.send(n))
