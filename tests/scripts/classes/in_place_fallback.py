class Declines:
    def __iadd__(self, other): return NotImplemented
    def __add__(self, other): return "add"
    def __rsub__(self, other): return "rsub"

x, n = Declines(), 1
n -= x
try:
    x *= 2
except Exception as e:
    print(type(e).__name__, e)
x += 1
print(x, n)
