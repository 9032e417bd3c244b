def again():
    raise

original = KeyError("outer")
try:
    try:
        raise original
    except KeyError:
        try:
            raise ValueError("inner")
        except ValueError:
            pass
        again()
except KeyError as e:
    print(e is original, e.__context__)
