def seen(value):
    print(value, end=" ")
    return value

def pick():
    print("callee", end=" ")
    return lambda *args, **kwargs: print(args, kwargs)

pick()(seen(1), *seen([2]), seen(3), k=seen(4), **seen({"l": 5}))
pick()(k=seen(1), *seen([2]))
