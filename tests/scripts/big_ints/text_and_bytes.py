# flags: --max-int-bits 4096
def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


big = 123456789012345678901234567890123456789012345678901234567890
for n in (big, -big):
    print(n, [n], hex(n), oct(n), bin(n), f"{n:,} {n:#_X} {n:>+70} {n:.3e}", "%d %x" % (n, n), "{:o}".format(n))
    print(int(str(n)) == n, int(hex(n), 0) == n, n.to_bytes(27, "big", signed=True))
    print(int.from_bytes(n.to_bytes(25, "little", signed=True), "little", signed=True) == n)
print(int("z" * 30, 36), int.from_bytes(b"\xff" * 16), int.from_bytes(b"\x80" + bytes(19), signed=True))
show(lambda: big.to_bytes(24, "big"))
show(lambda: int("1" * 50 + "x"))
