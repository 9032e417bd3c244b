def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


text = "naïve café, naïve idea"
print(text.find("café"), text.rfind("naïve"), text.find("naïve", 1), text.find("x"), text.index("é", -13, 12))
print(text.count("a"), text.count(""), "aaaa".count("aa"), "abc".find("", 3), "abc".find("", 4), "é," in text)
print(text.startswith(("x", "naï")), text.endswith("café", 0, 10), "".startswith("", 1), text.endswith(()))
long = "é" * 20000 + "needle" + "b" * 20000
print(long.find("needle"), long.rfind("éne"), long.find("needles"), long.count("bb"))
attempt(lambda: text.index("x"))
attempt(lambda: text.find(1))
attempt(lambda: text.find("a", 1.5))
attempt(lambda: text.startswith(["n"]))
attempt(lambda: text.endswith(("x", 1)))
attempt(lambda: 1 in text)
