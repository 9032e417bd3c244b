def sturdy():
    while True:
        try:
            yield "ready"
        except ValueError as e:
            yield f"caught {e!r}"

g = sturdy()
next(g)
print(g.throw(ValueError("x")), next(g), g.throw(ValueError), next(g))
try:
    g.throw(KeyError("k"))
except Exception as e:
    print(type(e).__name__, e)
print(next(g, "finished"))
