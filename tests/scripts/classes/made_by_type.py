class Base:
    def hello(self):
        return self.word

Made = type("Made", (Base,), {"word": "hi", "__len__": lambda self: 2})
print(Made, Made().hello(), len(Made()), type(Made), type(type))
try:
    type("A", ())
except Exception as e:
    print(type(e).__name__, e)
