class Callable:
    def __call__(self, n): return 2
    def method(self, n): return 3

def apply(function):
    total = 0
    for n in range(3000):
        total += function(n)
    return total

for function in (lambda n: 1, abs, float, Callable(), Callable().method, lambda *args: 4):
    print(apply(function))
try:
    apply(None)
except Exception as e:
    print(type(e).__name__, e)
try:
    apply(lambda: 0)
except Exception as e:
    print(type(e).__name__, e)
