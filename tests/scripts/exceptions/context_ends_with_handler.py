def leave(how):
    for _ in range(1):
        try:
            raise KeyError
        except KeyError:
            if how == "return": return
            if how == "break": break
            if how == "continue": continue

for how in ("return", "break", "continue", "fall"):
    leave(how)
    try:
        raise ValueError
    except ValueError as e:
        print(how, e.__context__)
