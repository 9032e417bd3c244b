import struct

for order in ("", "@", "=", "<", ">", "!"):
    layout = order + "bHxi?lq2B e f d c3s4p"
    packed = struct.pack(layout, -1, 513, -70000, [0], 5, -(2**63), 1, 255, 1.5, 0.1, -0.1, b"x", b"ab", b"abcdef")
    print(struct.calcsize(layout), packed.hex(), struct.unpack(layout, packed))
print(struct.unpack(">Q", b"\xff" * 8), struct.calcsize("b0q"), struct.pack(b"<h", True))
for half in (0.0, -0.0, 6e-8, 2.9e-8, 65519.0, 2049.0, float("inf"), float("nan")):
    print(struct.pack(">e", half).hex(), struct.unpack(">e", struct.pack(">e", half)))
