def message():
    print("message built")
    return "too small"

assert 1, message()
try:
    assert 0, message()
except Exception as e:
    print(type(e).__name__, e)
try:
    assert []
except AssertionError as e:
    print(e.args)
