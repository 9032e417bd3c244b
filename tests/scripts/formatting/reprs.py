def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Plain:
    def method(self):
        pass


class Shown:
    def __repr__(self):
        return "shown"


class Wrong:
    def __repr__(self):
        return 1

    def __format__(self, spec):
        return None


class Members(set):
    pass


print([None, ..., NotImplemented, int, Plain, len], (), (1,), {}, set(), frozenset(), frozenset([1]), Members([1]))
print([Shown()], (Shown(),), {Shown(): {Shown()}}, [[[[[[(1.5, b"x")]]]]]], range(3), range(1, 9, 2), slice(1, "a"))
print({1: 2}.keys(), {1: 2}.values(), {1: 2}.items())
for thing in [Plain(), Plain.method, Plain().method, object()]:
    print(repr(thing).partition(" at 0x")[0])
attempt(lambda: repr(Wrong()))
attempt(lambda: str([Wrong()]))
attempt(lambda: f"{Wrong()}")
attempt(lambda: format(Plain(), "5"))
attempt(lambda: format(1, 1))
