def handles():
    try:
        raise ValueError("first")
    except ValueError:
        try:
            yield
        except KeyError as error:
            yield error.__context__

def idle():
    try:
        yield
    except KeyError as error:
        yield error.__context__

for make in (handles, idle):
    source = make()
    next(source)
    try:
        raise OSError("the caller's")
    except OSError:
        print(repr(source.throw(KeyError())))
