class Fragile:
    @property
    def value(self):
        raise ValueError("broken")

try:
    hasattr(Fragile(), "value")
except Exception as e:
    print(type(e).__name__, e)
try:
    getattr(Fragile(), "value", 0)
except Exception as e:
    print(type(e).__name__, e)
