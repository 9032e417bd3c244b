import io


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


stream = io.StringIO()
print("é", 1, file=stream)
stream.writelines(["two\n", "three"])
print(stream.tell(), repr(stream.read()), stream.seek(0), stream.read(1), list(stream))
stream.seek(2)
print(stream.write("X"), stream.truncate(6), stream.seek(8), stream.write("!"), repr(stream.getvalue()))
for newline in ["\n", "", None, "\r\n"]:
    print(io.StringIO("a\r\nb\rc\n", newline).readlines())
attempt(lambda: stream.write(b"a"))
attempt(lambda: stream.seek(-1))
attempt(lambda: stream.seek(1, io.SEEK_CUR))
attempt(lambda: io.StringIO(1))
with stream:
    print(stream.closed)
attempt(lambda: stream.getvalue())
