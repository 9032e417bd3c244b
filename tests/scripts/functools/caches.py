from functools import cache, cached_property, lru_cache

@cache
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)

print(fib(60), fib.cache_info(), fib.__name__)
for options in {"maxsize": 2}, {"maxsize": 0}, {"typed": True}:
    calls = []
    note = lru_cache(**options)(lambda *args, **kwargs: calls.append((args, kwargs)))
    note(1), note(2), note(1), note(3), note(2), note(1, 1), note(1, 1.0), note(a=1), note(a=1)
    print(calls, note.cache_info())
fib.cache_clear()
print(fib.cache_info())
try:
    fib([])
except Exception as e:
    print(type(e).__name__, e)

class Shape:
    @cached_property
    def area(self):
        print("computing")
        return 4

    @lru_cache
    def scaled(self, by):
        return self.area * by

shape = Shape()
print(shape.scaled(2), shape.area)
del shape.area
print(shape.scaled(2), shape.area)
