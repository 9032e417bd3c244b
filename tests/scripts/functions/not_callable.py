class Plain:
    pass

for value in (1, "f", None, [], Plain()):
    try:
        value()
    except Exception as e:
        print(type(e).__name__, e)
