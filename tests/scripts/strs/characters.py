def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


print(ord("a"), ord("😀"), ord(b"z"), chr(233), repr(chr(0)), ascii(chr(0x10FFFF)))
print(repr("it's"), repr("\"'\\\n\x7f\xa0é\u200b😀"), ascii(["é€😀"]))
attempt(lambda: chr(-1))
attempt(lambda: chr(0x110000))
attempt(lambda: chr("a"))
attempt(lambda: ord("ab"))
attempt(lambda: ord(1))
