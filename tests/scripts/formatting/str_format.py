def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Point:
    x = 3

    def __format__(self, spec):
        return f"<{spec}>"


class Defaults(dict):
    def __missing__(self, key):
        return key.upper()


print("{} {:>4} {!r} {{}} {:.1f}".format(1, "a", "b", 2.25), "{1}{0}{1}".format("a", "b"), "{n:03}".format(n=7))
print("{0.x} {0:any} {1[0]} {2[k][1]} {3!a:>8}".format(Point(), [5], {"k": "xy"}, "é"), "{:{}.{}f}".format(1.5, 7, 2))
print("{a} {b}".format_map(Defaults(a=1)), "{} {}".format([1.5], None), "{:5}|".format(True))
for template in ["{", "}", "{0", "{} {0}", "{0} {}", "{1}", "{a}", "{!x}", "{0.}", "{0[0]x}", "{0:{0:{0}}}"]:
    attempt(lambda: template.format([1]))
attempt(lambda: "{}".format_map({}))
