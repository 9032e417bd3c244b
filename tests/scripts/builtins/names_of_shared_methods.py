def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)

print([method.__name__ for method in (str.upper, bytes.strip, list.count, set.union, "a".split)])
print(str.upper.__qualname__, b"a".find.__qualname__, (1,).index.__qualname__)
print(str.upper, list.append, int.__add__, len)
attempt(lambda: "a".upper(1))
attempt(lambda: b"a".upper(1))
attempt(lambda: "a".replace("a"))
attempt(lambda: "a".join())
attempt(lambda: "a".split(size=1))
attempt(lambda: (1,).count())
