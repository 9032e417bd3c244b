tests = "isalpha isalnum isdecimal isdigit isnumeric isspace islower isupper istitle isascii isprintable isidentifier"
for text in ["", "abc", "Ab Cd", "AB1", "12", "٣", "²", "½", "五", " \t", "\xa0", "_é1", "e\u0301", "ǅ", "Ⅳ"]:
    print(ascii(text), *[test for test in tests.split() if getattr(text, test)()])
