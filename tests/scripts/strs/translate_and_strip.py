table = {ord("a"): None, ord("b"): "long", ord("c"): 0xE9, 0xE9: "e"}
print("abcdé".translate(table), "".translate(table), "xyz".translate({}))
for wrong in (1.5, 0x110000, -1):
    try:
        "abc".translate({ord("b"): wrong})
    except (TypeError, ValueError) as error:
        print(error)
print([text.strip(".,é") for text in ("", ".,", ".a,", "é.aé", "..ü")], b"\xffa.".strip(b"\xff."))
print([text.rstrip(".,") for text in ("é.", ".", "a")], ("." * 40000 + "a").lstrip(".,"), "abc".strip(""))
print(list(zip("abc", range(5), iter([1, 2]))), list(zip([], "a", "b")))
