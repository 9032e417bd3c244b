def job():
    try:
        yield 1
        raise ValueError("pending")
    finally:
        yield 2

def returning():
    try:
        return "kept"
    finally:
        yield 3

g = job()
print(next(g), next(g))
try:
    next(g)
except Exception as e:
    print(type(e).__name__, e)
g = returning()
print(next(g))
try:
    next(g)
except Exception as e:
    print(type(e).__name__, e)
