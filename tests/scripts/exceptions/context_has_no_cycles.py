a, b = KeyError("a"), ValueError("b")
try:
    try:
        raise a
    except KeyError:
        try:
            raise b
        except ValueError:
            raise a
except KeyError:
    print(repr(a.__context__), repr(b.__context__))
