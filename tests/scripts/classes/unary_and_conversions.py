class Odd:
    def __neg__(self): return "neg"
    def __pos__(self): return "pos"
    def __invert__(self): return "invert"
    def __abs__(self): return "abs"
    def __int__(self): return 3
    def __float__(self): return 1.5
    def __round__(self, digits=None): return "round", digits

x = Odd()
print(-x, +x, ~x, abs(x), int(x), float(x), round(x), round(x, 2))
Odd.__int__ = Odd.__float__ = lambda self: "text"
try:
    int(x)
except Exception as e:
    print(type(e).__name__, e)
try:
    float(x)
except Exception as e:
    print(type(e).__name__, e)
