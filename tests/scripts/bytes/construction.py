def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Packet:
    def __bytes__(self):
        return b"packet"


print(bytes(), bytes(2), bytes([65, 255]), bytes(n for n in (1, 10)), bytes("é", "utf-8"), bytes(Packet()))
print(bytearray(b"it's"), bytes(bytearray(1)), bytes.fromhex("de Ad"), bytearray.fromhex("00"), b"'\"\\")
print(b"\x01\xab\xff".hex(), b"abcde".hex(":", 2), b"abcde".hex("-", -2))
attempt(lambda: bytes(-1))
attempt(lambda: bytes([256]))
attempt(lambda: bytes(["a"]))
attempt(lambda: bytes("a"))
attempt(lambda: bytes(1, "ascii"))
attempt(lambda: bytearray(1.5))
attempt(lambda: bytes.fromhex("abc"))
attempt(lambda: bytes.fromhex("ax"))
