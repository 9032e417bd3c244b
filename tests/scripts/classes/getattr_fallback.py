class Lazy:
    real = 1
    @property
    def broken(self):
        raise AttributeError("inner")
    def __getattr__(self, name):
        if name.startswith("no"):
            raise AttributeError(name)
        return name.upper()

lazy = Lazy()
print(lazy.real, lazy.other, lazy.broken, hasattr(lazy, "nothing"))
try:
    lazy.nope
except Exception as e:
    print(type(e).__name__, e)
