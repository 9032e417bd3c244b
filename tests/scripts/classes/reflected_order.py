class Base:
    def __add__(self, other):
        print("Base.add")
        return NotImplemented
    def __radd__(self, other):
        print("Base.radd")
        return NotImplemented

class Child(Base):
    def __radd__(self, other):
        print("Child.radd")
        return NotImplemented

try:
    Base() + Base()
except Exception as e:
    print(type(e).__name__, e)
try:
    Base() + Child()
except Exception as e:
    print(type(e).__name__, e)
try:
    Child() + Base()
except Exception as e:
    print(type(e).__name__, e)
