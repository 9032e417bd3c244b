from string import Formatter


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Lenient(Formatter):
    def get_value(self, key, args, kwargs):
        return kwargs.get(key, "?") if isinstance(key, str) else args[key]


print(Lenient().format("{} {a!r:>{width}} {b} {}", 1, 2, a="x", width=5), list(Formatter().parse("a{{{0.x!r:5}b")))
attempt(lambda: Formatter().format("{a}"))
