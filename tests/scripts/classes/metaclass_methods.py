class Meta(type):
    def __call__(cls, *args):
        return "wrapped", super().__call__(*args).value
    def __iter__(cls): return iter("ab")
    def __repr__(cls): return f"<{cls.__name__}>"
    def __instancecheck__(cls, value): return value == 7
    def __subclasscheck__(cls, other): return other is int
    def describe(cls): return cls.__name__

class A(metaclass=Meta):
    def __init__(self, value):
        self.value = value

print(A(1), list(A), A, A.describe(), isinstance(7, A), issubclass(int, A))
try:
    object.__new__(A).describe
except Exception as e:
    print(type(e).__name__, e)
