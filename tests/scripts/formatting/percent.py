def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Odd:
    def __str__(self):
        return "odd"

    def __index__(self):
        return 65


print("%s %r %a %5s|%-5s|%.2s %%" % ("é", "é", "é", 1.5, None, "abc"), "%s" % [1], "%s" % ((1, 2),), "none" % {})
print("%d %+i %05d %-5d| %.3d %#x %#o %X %d" % (1, 2, -3, 4, 5, 255, 8, 255, 2.9), "%c%c" % (97, "é"))
print("%f %.2f %010.3e %g %#.0f %G" % (1, 2.675, 1234.5, 1e-5, 3.0, 1e20), "%*d|%*d|%.*f" % (4, 1, -4, 2, 1, 0.25))
print("%(a)s %(b)03d %(a)r" % {"a": "x", "b": 7}, "%s %d %c %x" % (Odd(), Odd(), Odd(), Odd()))
attempt(lambda: "%s %s" % (1,))
attempt(lambda: "%s" % (1, 2))
attempt(lambda: "%d" % "a")
attempt(lambda: "%x" % 1.5)
attempt(lambda: "%f" % None)
attempt(lambda: "%y" % 1)
attempt(lambda: "%" % ())
attempt(lambda: "%(a)s" % {})
attempt(lambda: "%(a)s" % 1)
attempt(lambda: "%c" % "ab")
attempt(lambda: "%*d" % ("a", 1))
