class Base:
    b = 1

class Child(Base):
    def c(self): pass

child = Child()
child.a = 0
print([name for name in dir(child) if not name.startswith("_")], "append" in dir([]))
