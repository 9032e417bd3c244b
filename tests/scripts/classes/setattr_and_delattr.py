class Doubling:
    def __init__(self):
        self.a = 1
    def __setattr__(self, name, value):
        super().__setattr__(name, value * 2)
    def __delattr__(self, name):
        print("deleting", name)
        object.__delattr__(self, name)

d = Doubling()
d.a += 1
setattr(d, "b", "x")
print(vars(d))
del d.a
print(vars(d))
