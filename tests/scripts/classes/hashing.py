class Equal:
    def __eq__(self, other): return True

class Hashed(Equal):
    def __hash__(self): return 7

class Wrong:
    def __hash__(self): return "7"

print(Equal.__hash__, hash(Hashed()), len({Hashed(), Hashed()}), len({object(), object()}))
try:
    hash(Equal())
except Exception as e:
    print(type(e).__name__, e)
try:
    hash(Wrong())
except Exception as e:
    print(type(e).__name__, e)
