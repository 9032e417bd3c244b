for value in ({"op": "add", "args": [1, 2], "x": 0}, {"op": "neg", 1: 2}, {"op": None}, {"other": 1}, []):
    match value:
        case {"op": "add", "args": [a, b]}: print(a + b)
        case {"op": str(op), **rest}: print(op, rest)
        case {"op": None}: print("no operation")
        case {}: print("some mapping")
        case _: print("no mapping")
