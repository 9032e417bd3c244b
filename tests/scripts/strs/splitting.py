def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


print(" a  b\tc\u2003d ".split(), " a b c ".split(None, 1), " a b c ".rsplit(None, 1), "".split(), "".split(","))
print("a,b,,c".split(","), "a::b::c".rsplit("::", 1), "a,b".split(sep=",", maxsplit=0))
print("a\nb\r\nc\rd\u2028e\n".splitlines(), "a\r\n\nb".splitlines(keepends=True))
print("k=v=w".partition("="), "k=v=w".rpartition("="), "k".partition("="), "k".rpartition("="))
print([" \x1ca\n".strip(), "éxaxé".strip("éx"), "xxa".lstrip("x"), "a  ".rstrip(), "a".strip("")])
attempt(lambda: "a".split(""))
attempt(lambda: "a".split(1))
attempt(lambda: "a".partition(""))
attempt(lambda: "a".strip(1))
