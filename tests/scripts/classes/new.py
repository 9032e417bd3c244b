class Single:
    instance = None
    def __new__(cls, value):
        if cls.instance is None:
            cls.instance = super().__new__(cls)
        return cls.instance
    def __init__(self, value):
        print("init", value)

class Other:
    def __new__(cls):
        return 42
    def __init__(self):
        print("never")

print(Single(1) is Single(value=2), Other(), type(object.__new__(Other)).__name__)
