print(int("42"), int(" -7\n"), int("+3"), int("1_000"), int("007"), int())
print(int("170141183460469231731687303715884105727"), int("-9223372036854775809"))
for text in ("", " ", "1.5", "1e3", "_1", "1_", "1__0", "- 1", "0x10", "12a"):
    try:
        int(text)
    except Exception as e:
        print(type(e).__name__, e)
