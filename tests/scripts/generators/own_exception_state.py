def job():
    try:
        raise KeyError("inside")
    except KeyError:
        yield
        raise

g = job()
next(g)
try:
    raise
except Exception as e:
    print(type(e).__name__, e)
try:
    raise ValueError("outside")
except ValueError:
    try:
        next(g)
    except Exception as e:
        print(type(e).__name__, e)
    try:
        raise
    except Exception as e:
        print(type(e).__name__, e)
