print([ord(c) for c in "a\0é€😀"], chr(65), chr(0x20AC), ord(chr(0x10FFFF)), ord(b"a"))
try:
    chr(-1)
except Exception as e:
    print(type(e).__name__, e)
try:
    chr(0x110000)
except Exception as e:
    print(type(e).__name__, e)
try:
    ord("ab")
except Exception as e:
    print(type(e).__name__, e)
try:
    ord(1)
except Exception as e:
    print(type(e).__name__, e)
