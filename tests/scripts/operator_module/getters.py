from operator import attrgetter, itemgetter, methodcaller
print(itemgetter(1)("ab"), itemgetter(1, 0)("ab"), sorted([(1, "b"), (2, "a")], key=itemgetter(1)), itemgetter(1, "a"))
print(attrgetter("real")(3), attrgetter("start.real", "stop")(range(1, 4)), attrgetter("a.b"))
print(methodcaller("split", ",", maxsplit=1)("a,b,c"), methodcaller("f", 1, a=2))
try:
    attrgetter(1)
except Exception as e:
    print(type(e).__name__, e)
try:
    itemgetter(5)("a")
except Exception as e:
    print(type(e).__name__, e)
