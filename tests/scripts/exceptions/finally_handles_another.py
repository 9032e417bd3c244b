def run():
    try:
        raise KeyError("pending")
    finally:
        try:
            raise ValueError("passing")
        except ValueError as e:
            print(repr(e.__context__))

try:
    run()
except Exception as e:
    print(type(e).__name__, e)
