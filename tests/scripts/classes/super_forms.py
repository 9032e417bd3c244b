class A:
    def name(self): return "A"
    @classmethod
    def make(cls): return cls.__name__
    @property
    def size(self): return 1

class B(A):
    def name(self): return "B" + super().name() + __class__.__name__
    @classmethod
    def make(cls): return super().make() + "!"
    @property
    def size(self): return super().size + 1

class C(B): pass

print(C().name(), super(B, C()).name(), C.make(), super(B, C).make(), C().size)
try:
    super(B, C()).missing
except Exception as e:
    print(type(e).__name__, e)
try:
    super(B, A())
except Exception as e:
    print(type(e).__name__, e)
try:
    (lambda: super())()
except Exception as e:
    print(type(e).__name__, e)
