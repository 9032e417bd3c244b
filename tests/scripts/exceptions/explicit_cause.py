for cause in (KeyError("why"), TypeError, None):
    try:
        try:
            1 / 0
        except ZeroDivisionError:
            raise ValueError("what") from cause
    except ValueError as e:
        print(repr(e.__cause__), repr(e.__context__), e.__suppress_context__)
