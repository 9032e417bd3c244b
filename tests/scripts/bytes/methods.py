def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


data = b" One two\xe9\x1c "
print(data[1], data[-3:], data[::-2], data + bytearray(b"!"), bytearray(b"!") + data, b"ab" * 2, 0 * data)
print(data.split(), data.strip(), data.upper(), data.title(), data.swapcase(), data.partition(b"t"))
print(data.find(116), data.count(b" "), 0xE9 in data, b"two" in data, data.replace(b" ", b"_"), b"\xe9".isalpha())
print(b"-".join([b"a", bytearray(b"b"), memoryview(b"c")]), b"5".zfill(3), b"a".center(3, b"."), b"a\x0bb\n".splitlines())
print(b"hello".translate(bytes.maketrans(b"l", b"L"), b"e"), b"%s %d %5.1f %c %a" % (b"x", 3, 2.5, 65, "é"))
print(b"a" == bytearray(b"a"), b"a" < b"b", {b"k": 1}[b"k"], list(reversed(b"ab")))
attempt(lambda: data[20])
attempt(lambda: data["a"])
attempt(lambda: data + "a")
attempt(lambda: "a" in data)
attempt(lambda: 256 in data)
attempt(lambda: data.split(" "))
attempt(lambda: data.index(b"x"))
attempt(lambda: b"".join(["a"]))
attempt(lambda: b"%s" % "a")
