class Base:
    def __init__(self, **rest):
        print("Base", rest)

class Left(Base):
    def __init__(self, left, **rest):
        print("Left", left)
        super().__init__(**rest)

class Right(Base):
    def __init__(self, right, **rest):
        print("Right", right)
        super().__init__(**rest)

class Both(Left, Right):
    pass

Both(left=1, right=2, extra=3)
Left(4)
