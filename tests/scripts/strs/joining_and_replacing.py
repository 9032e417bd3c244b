def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


print(", ".join(["a", "b"]), "-".join("xyz"), "".join(str(n) for n in range(3)), "+".join({"k": 1}), repr("x".join([])))
print("banana".replace("an", "é"), "banana".replace("a", "", 2), "aé".replace("", "-"), "".replace("", "x"))
print("test_a.py".removeprefix("test_").removesuffix(".py"), "a".removesuffix(""))
print("hello".translate(str.maketrans("el", "ip", "o")), "ab".translate(str.maketrans({"a": "xx", 98: None})))
attempt(lambda: "".join(["a", 1]))
attempt(lambda: "".join(5))
attempt(lambda: "a".replace("a", 1))
attempt(lambda: "a".translate({97: 1.5}))
attempt(lambda: str.maketrans("ab", "c"))
