for value in (0, 0.0, False, 1, True, -2, 1.5, "a", b"a", None, 2**70):
    match value:
        case True: print("true")
        case 0: print("zero")
        case 1: print("one")
        case -2 | 1.5: print("other number")
        case "a": print("text")
        case b"a": print("bytes")
        case None: print("none")
        case _: print("unknown")
