def job():
    try:
        yield 1
    except GeneratorExit:
        print("asked to exit")
        raise
    finally:
        print("cleaned up")

g = job()
next(g)
print(g.close(), g.close(), list(g))
g = job()
g.close()
print(list(g))
