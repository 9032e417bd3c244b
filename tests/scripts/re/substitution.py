import re


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


print(re.sub(r"(\w+)@(?P<host>\w+)", r"\g<host>:\1\n\-", "ada@home"), re.sub("x*", "-", "axb"), re.subn("a", "b", "aaa", 2))
print(re.sub(r"\d+", lambda match: str(int(match[0]) * 2), "1 and 21"), re.sub(b"(a)|b", rb"[\1]", bytearray(b"ab")))
print(re.split(r"\s*,\s*", "a , b,c"), re.split("(-)|,", "a-b,c"), re.split(",", "a,b,c", maxsplit=1), re.split(r"\b", "a b"))
print(re.escape("a.b*c é_1"), re.escape(b"[x]"))
attempt(lambda: re.sub("a", r"\1", "a"))
attempt(lambda: re.sub("a", r"\q", "a"))
attempt(lambda: re.sub("a", r"\g<x>", "a"))
