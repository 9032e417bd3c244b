from contextlib import contextmanager

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

@contextmanager
def tag(name):
    """Wraps."""
    print("open", name)
    try:
        yield name
    except KeyError:
        print("swallowed")
    finally:
        print("close", name)

def use(manager, error=None):
    with manager as value:
        if error: raise error
        return value

attempt(lambda: use(tag("a")))
for error in (KeyError(), ValueError(1), StopIteration(2)):
    attempt(lambda: use(tag("b"), error))
print(tag("d")(lambda: 1)(), tag.__name__, tag.__doc__)
attempt(lambda: use(contextmanager(lambda: (x for x in ""))()))
attempt(lambda: use(contextmanager(lambda: (x for x in "ab"))()))
