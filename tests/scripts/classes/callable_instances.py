class Scale:
    def __call__(self, value, *, by=2):
        return value * by

scale = Scale()
print(scale(2), scale(2, by=5), list(map(scale, "ab")), callable(scale))
try:
    scale()
except Exception as e:
    print(type(e).__name__, e)
