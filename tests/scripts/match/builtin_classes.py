for value in (True, 3, 2.5, "s", [1], (1, 2), {"k": 1}, None):
    match value:
        case bool(b): print("bool", b)
        case int(n) | float(n): print("number", n)
        case str(): print("str")
        case list([x]) | tuple([x, _]): print("first", x)
        case dict(d): print("dict", d)
        case object(): print("object")
