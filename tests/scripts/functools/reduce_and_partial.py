from functools import partial, partialmethod, reduce
print(reduce(lambda a, b: a * b, range(1, 6)), reduce(max, [], None))
try:
    reduce(max, [])
except Exception as e:
    print(type(e).__name__, e)
show = lambda *args, **kwargs: (args, kwargs)
bound = partial(partial(show, 1, a=1), 2, b=2)
print(bound(3, a=0), bound.args, bound.keywords, bound.func is show, partial(int, base=2)("11"), partial(max, 1))
try:
    partial(1)
except Exception as e:
    print(type(e).__name__, e)

class Lamp:
    def set(self, state):
        return state
    on = partialmethod(set, True)

print(Lamp().on(), Lamp.on(Lamp()))
