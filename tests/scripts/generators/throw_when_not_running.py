def job():
    print("never")
    yield

g = job()
try:
    g.throw(5)
except Exception as e:
    print(type(e).__name__, e)
try:
    g.throw(ValueError("before start"))
except Exception as e:
    print(type(e).__name__, e)
try:
    g.throw(ValueError("after end"))
except Exception as e:
    print(type(e).__name__, e)
print(list(g))
