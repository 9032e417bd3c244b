class Sized:
    def __init__(self, size):
        self.size = size
    def __len__(self):
        return self.size

class Stubborn(Sized):
    def __bool__(self):
        return self.size

print(bool(Sized(0)), bool(Sized(2)), not Sized(0), "yes" if Stubborn(True) else "no")
try:
    bool(Sized(-1))
except Exception as e:
    print(type(e).__name__, e)
try:
    bool(Stubborn(1))
except Exception as e:
    print(type(e).__name__, e)
