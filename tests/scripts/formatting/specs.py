def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


for value, specs in [
    (1234567, ["", "10", "<10", "^+11,", "=+10", "_", "012,", "#x", "#012_b", "#X", "o", " d", "n", ".2e", "%"]),
    (-(2**100), [",", "#x"]),
    (233, ["c", "*>3c"]),
    (True, ["", "5", "d"]),
    (-1234.5, ["", ".0f", "#.0f", "012,.2f", "e", ".0E", "g", ".2g", "#g", ".3", ".5", ".1%", "é^12", ".25f"]),
    (-0.001, ["z.1f", ".1f", ".30g"]),
    (2.675, [".2f"]),
    (1e300, [".3e", ",.0f"]),
    (float("inf"), ["F", "+08,", "%"]),
    ("héllo", ["7", ">7", "-^8.2", "07", ".0s"]),
]:
    print([format(value, spec) for spec in specs])
for value, spec in [(1, ".2d"), (1, "s"), (1, ",x"), (1, ",_"), (1.5, "d"), (1.5, "."), (1.5, "5ff"), (-1, "c")]:
    attempt(lambda: format(value, spec))
for spec in ["+", "=5", "#", ",", "d", "9" * 30]:
    attempt(lambda: format("a", spec))
