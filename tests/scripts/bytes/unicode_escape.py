print("a\\'\"\n\t\0é€😀".encode("unicode_escape"))
print(ascii(rb"a\\\'\n\101\7x\x41\u20ac\U0001f600".decode("unicode-escape")), b"a\\\nb\xe9".decode("unicode_escape"))
for broken in (b"a\\", rb"\x4g", rb"b\u12", rb"\U00110000"):
    try:
        broken.decode("unicode_escape")
    except UnicodeDecodeError as error:
        print(error, ascii(broken.decode("unicode_escape", "replace")))
