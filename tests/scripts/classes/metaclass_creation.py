class Meta(type):
    @classmethod
    def __prepare__(meta, name, bases, **options):
        return {"given": 1}
    def __new__(meta, name, bases, body, **options):
        print("new", name, [key for key in body if not key.startswith("__")], options)
        return super().__new__(meta, name, bases, body)
    def __init__(cls, name, bases, body, **options):
        cls.label = name.lower()

class A(metaclass=Meta, flag=True):
    derived = given + 1

class B(A): pass

print(type(B).__name__, B.label, B.derived)
