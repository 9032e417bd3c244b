import struct


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


show(lambda: struct.calcsize("z"))
show(lambda: struct.calcsize("<n"))
show(lambda: struct.calcsize("3"))
show(lambda: struct.calcsize("9" * 30 + "b"))
show(lambda: struct.calcsize(1))
show(lambda: struct.pack("bb", 1))
show(lambda: struct.pack("b", 128))
show(lambda: struct.pack(">H", 65536))
show(lambda: struct.pack("<I", -1))
show(lambda: struct.pack("i", 1.0))
show(lambda: struct.pack("d", "1"))
show(lambda: struct.pack("<f", 1e40))
show(lambda: struct.pack("e", 65520.0))
show(lambda: struct.pack("c", b"ab"))
show(lambda: struct.pack("s", "a"))
show(lambda: struct.unpack("h", b"a"))
show(lambda: struct.unpack("b", "a"))
show(lambda: struct.unpack_from("h", b"abc", 2))
show(lambda: struct.unpack_from("h", b"abc", -4))
show(lambda: struct.pack_into("h", bytearray(1), 0, 1))
show(lambda: struct.pack_into("b", b"a", 0, 1))
show(lambda: struct.iter_unpack("h", b"abc"))
