for error in (ValueError(), ValueError("a"), ValueError("a", 2), KeyError("k"), KeyError(), Exception(None)):
    print(repr(error), repr(str(error)), error.args)
error.args = [1, 2]
print(error)
try:
    1 / 0
except ZeroDivisionError as e:
    print(e.args)
try:
    ValueError(code=1)
except Exception as e:
    print(type(e).__name__, e)
