(a, b), [c, (d, e)] = "xy", (1, [2, 3])
print(a, b, c, d, e)
for n, (key, (low, *rest)) in enumerate({"p": (1, 2, 3), "q": (4,)}.items()):
    print(n, key, low, rest)
