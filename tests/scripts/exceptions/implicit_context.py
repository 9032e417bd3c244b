try:
    try:
        try:
            {}["a"]
        except KeyError:
            1 / 0
    finally:
        [][0]
except IndexError as e:
    error = e
while error:
    print(repr(error), error.__cause__, error.__suppress_context__)
    error = error.__context__
