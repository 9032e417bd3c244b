def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

def f(a, *rest):
    if not a:
        unbound = 1
    def inner(): return a, locals()
    b = 2
    return sorted(locals()), dir(), inner(), "{a} {b}".format(**vars())

class A:
    x = 1
    locals()["y"] = x + 1

print(f(1), A.y)
globals()["made"] = 5
known = 1
globals().update(known=2)
print(made, known, "f" in globals(), "print" in globals(), globals() is locals() is f.__globals__, globals()["__name__"], "%(known)d" % globals())
del globals()["made"]
attempt(lambda: made)
attempt(lambda: globals()["made"])
print([name for name in dir() if name[0] != "_"])
