def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


for encoding in ["utf-8", "UTF_16", "utf-16-be", "utf-32le", "utf-8-sig"]:
    data = "aé😀".encode(encoding)
    print(data, data.decode(encoding))
print("é".encode("latin-1"), b"\xe9".decode("iso-8859-1"), b"a".decode("ascii"))
for errors in ["ignore", "replace", "backslashreplace"]:
    print("aé€b".encode("ascii", errors), b"a\xff\xe2\x82b".decode(errors=errors))
print("€".encode("latin-1", "xmlcharrefreplace"))
attempt(lambda: "aé".encode("ascii"))
attempt(lambda: "€€".encode("latin-1"))
attempt(lambda: b"\xff".decode())
attempt(lambda: b"\xe2\x82".decode())
attempt(lambda: b"\xc3(".decode())
attempt(lambda: b"a\x80".decode("ascii"))
attempt(lambda: b"a".decode("utf-16-le"))
attempt(lambda: "a".encode("klingon"))
attempt(lambda: "é".encode("ascii", "shrug"))
try:
    b"ab\xff".decode()
except UnicodeError as error:
    print(repr(error), error.encoding, error.start, error.end, error.reason, isinstance(error, ValueError))
