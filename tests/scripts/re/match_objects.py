import re


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


pattern = re.compile(r"(?P<key>\w+)=(?P<value>\d+)?(;)?")
found = pattern.search("é: clé= x")
print(found, found[0], found.group("key", 2), found.groups("-"), found.groupdict(), found.span(1), found.start(2))
print(found.lastindex, found.lastgroup, found.re is pattern, found.pos, found.endpos, found.expand(r"\g<key>!"))
print(pattern.groups, dict(pattern.groupindex), pattern.match(" a="), pattern.match(" a=12", 1, 4), pattern.fullmatch("a=1x"))
print([match.span() for match in pattern.finditer("é=1;b=")], re.fullmatch("a|ab", "ab"))
attempt(lambda: found.group(4))
attempt(lambda: found["other"])
attempt(lambda: pattern.match(b"a"))
attempt(lambda: pattern.match(None))
