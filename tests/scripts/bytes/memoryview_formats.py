import io
import struct
from array import array

def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)

numbers = array("i", [1, -2, 3, 4])
view = memoryview(numbers)
print(view.tolist(), view.format, view.itemsize, view.nbytes, len(view), view.strides, view.obj is numbers)
view[1] = 7
view[2:] = array("i", [8, 9])
view[::2] = view[1::2]
print(numbers, view[::-2].tolist(), bytes(view[::3]), view[::3].hex(), view[1:2].tobytes(), view[::2].contiguous)
print(view == numbers, view == memoryview(array("d", [7, 7, 9, 9])), view == b"abcd")
struct.pack_into("<h", view, 4, 258)
print(struct.unpack_from("<h", view, 4), view.cast("B")[4:6].tolist())

data = bytearray(b"\1\0\0\1\0\0\x80\x3f")
print(memoryview(data).cast("H").tolist(), memoryview(data)[4:].cast("f")[0], list(memoryview(data)[:2].cast("?")))
memoryview(data).cast("c")[0] = b"z"
memoryview(data).cast("h", [4])[-1] = -2
print(data, memoryview(b"ab").cast("c").tolist(), memoryview(b"\xff").cast("b")[0], int(memoryview(b"12")))

attempt(lambda: memoryview(b"abc").cast("H"))
attempt(lambda: memoryview(b"abcd")[::2].cast("H"))
attempt(lambda: memoryview(b"abcd").cast("Z"))
attempt(lambda: view.cast("h"))
attempt(lambda: view.__setitem__(0, 1 << 40))
attempt(lambda: view.__setitem__(0, 1.5))
attempt(lambda: view.__setitem__(slice(1), b"abcd"))
attempt(lambda: hash(memoryview(b"abcd").cast("i")))

# An array counts as its bytes.
shorts, joined, stream = array("h", [1, 2]), bytearray(), io.BytesIO()
joined.extend(shorts)
joined += shorts
joined[:0] = shorts
print(joined, stream.write(shorts), io.BytesIO(b"\5\0\6\0").readinto(shorts), shorts)
