import io


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


stream = io.BytesIO(b"one\ntwo")
print(stream.readline(), stream.read(2), stream.seek(-2, io.SEEK_END), stream.write(bytearray(b"HREE")))
print(stream.seek(11), stream.write(b"!"), stream.getvalue(), stream.seek(0), stream.readlines())
buffer = bytearray(3)
print(stream.seek(0), stream.readinto(buffer), buffer, stream.truncate(), stream.getvalue())
attempt(lambda: stream.write("a"))
attempt(lambda: stream.seek(0, 3))
stream.close()
attempt(lambda: stream.read())
