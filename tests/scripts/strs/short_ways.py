# Lengths on each side of where a str changes its form.
for size in (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 23, 24, 25, 63, 64, 65):
    text = ("aB-cdefghi" * 7)[:size]
    whole = ("aB-cdefghi" * 7 + "é")
    made = {text: 1, whole[:size]: 2, "".join(text): 3, text[::-1][::-1]: 4, f"{text[:2]}{text[2:]}": 5}
    print(made, text.title(), text.upper(), text.replace("-", "+"), text.split("-")[-1], (text + "é").find("é"))
    print(text.startswith(text[:3]), text.endswith(text[-3:]), text.endswith(text + "x"), text.startswith(""))
print([format(n, spec) for n in (0, 7, 123456, 2**47 - 1, -3) for spec in ("d", "5", "02d", "09", "0", "00d")])
print([int(text) for text in ("0", "007", "9" * 14, "9" * 15, " 1", "1_0")], [str(n) for n in (0, 999999, 1000000)])
print(sorted(["b", "a\0", "a", "", "\0", "é", "abcdef", "abcdefg", "abcde"]))
print([1 / 3, 2 / 3e-7, 0.1 + 0.2, 5e-324, 1.7976931348623157e308, 2.0**63, 1e23, 123456789012345680.0, 9007199254740992.0])
