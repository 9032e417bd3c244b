def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Neither: pass
class New:
    def __new__(cls, *args): return super().__new__(cls, *args)
class Init:
    def __init__(self, *args): super().__init__(*args)

attempt(lambda: New(1))
attempt(lambda: Init(1))
attempt(lambda: object.__new__(Neither, 1))
attempt(lambda: Neither().__init__(1))
attempt(lambda: object.__new__(1))
attempt(lambda: object.__new__(int))
attempt(lambda: object.__new__(KeyError))
attempt(lambda: type(iter([]))())
attempt(lambda: type(x for x in "")())
attempt(lambda: type("A", [], {}))
print(type(None)(), type(...)(), type(NotImplemented)())
