import struct

pair = struct.Struct("<hB")
buffer = bytearray(8)
pair.pack_into(buffer, 1, -2, 7)
struct.pack_into(">H", memoryview(buffer), -2, 258)
print(pair.format, pair.size, buffer, pair.unpack_from(buffer, 1), struct.unpack_from("B", buffer, offset=-1))
print([*pair.iter_unpack(pair.pack(1, 2) * 2)], pair.unpack(memoryview(buffer)[1:4]))
