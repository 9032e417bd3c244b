def run():
    error = "before"
    try:
        raise ValueError
    except ValueError as error:
        kept = error
    print(repr(kept))
    return error

try:
    run()
except Exception as e:
    print(type(e).__name__, e)
try:
    raise KeyError
except KeyError as problem:
    pass
try:
    problem
except Exception as e:
    print(type(e).__name__, e)
