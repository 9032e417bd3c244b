class Shape:
    @staticmethod
    def double(n):
        return 2 * n
    @classmethod
    def named(cls, suffix=""):
        return cls.__name__ + suffix

class Square(Shape): pass

print(Shape.double(1), Square().double(2))
print(Shape.named(), Square.named(suffix="!"), Square().named())
