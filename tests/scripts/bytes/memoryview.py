def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


data = bytearray(b"abcdef")
view = memoryview(data)
view[0] = 65
view[2:][:2] = b"CD"
view[::-5] = b"<>"
print(data, len(view), view[-1], bytes(view[1::2]), view[:2].tolist(), view[:2].hex(), list(view[4:]))
print(view == data, b">b" == view[:2], view.obj is data, view.readonly, view[::2].strides, str(view[:2], "ascii"))
print(hash(memoryview(b"ab")) == hash(b"ab"), b"x" + view[:1], data.find(view[2:4]))
attempt(lambda: view[6])
attempt(lambda: view["a"])
attempt(lambda: view.__setitem__(0, 256))
attempt(lambda: view.__setitem__(slice(2), b"abc"))
attempt(lambda: view.toreadonly().__setitem__(0, 1))
attempt(lambda: hash(view))
attempt(lambda: memoryview("a"))
with view:
    pass
attempt(lambda: view[0])
attempt(lambda: bytes(view))
