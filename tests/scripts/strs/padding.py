def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


print(["é".center(4), "ab".center(5, "*"), "ab".ljust(4, "é"), "ab".rjust(4), "abc".center(-1)])
print(["-7".zfill(4), "7".zfill(3), "".zfill(2), "a\tbc\td\n\te".expandtabs(4), "a\tb".expandtabs(0)])
attempt(lambda: "a".center(3, "ab"))
attempt(lambda: "a".ljust(3, 1))
attempt(lambda: "a".rjust("3"))
