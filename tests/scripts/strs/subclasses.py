def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Name(str):
    def shout(self):
        return self.upper() + "!"


class Two:
    def __index__(self):
        return 2


name = Name("ada l")
print(name, repr(name), name.shout(), len(name), name[1:], name * 2, 2 * name, "x" + name, "d" in name, [*name])
print(name == "ada l", name < "b", {"ada l": 1}[name], type(str(name)), type(name.strip()), f"{name:>6}", "%s." % name)
print(name[Two()], "abcd"[Two() :], "a" * Two(), "abab".find("a", Two()), "a b c d".split(None, Two()), chr(Two()) < " ")
print("a".__eq__(1), str(object=5), str(b"caf\xc3\xa9", "utf-8"), Name(), Name(1.5))
attempt(lambda: name["a"])
attempt(lambda: "a" + 1)
attempt(lambda: "a" * 1.5)
attempt(lambda: "a" < 1)
attempt(lambda: str("a", "utf-8"))
