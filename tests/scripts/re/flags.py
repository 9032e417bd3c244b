import re
print(re.findall("^é.$", "Éa\néb", re.I | re.M), re.findall("a.b", "a\nb", re.DOTALL), re.findall(r"\w+", "aéb", re.A))
print(re.findall(r"(?x) \d+  # digits" "\n" r" [ ] \#", "12 #"), re.findall("(?i)a(?-i:b)(?s:.)", "Ab\n AB\n"))
print(re.findall(r"(?i)([a-cσ])\1", "aA Σσ dD"), re.findall(r"a$|b\Z", "ba\n"), re.findall(rb"\w+|\xe9", b"a\xe9b"))
print(re.compile("a", re.I | re.S), re.compile("(?m)a").flags, re.I | re.M, re.compile(b"a"))
