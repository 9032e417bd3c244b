def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


data = same = bytearray(b"abc")
data.append(100)
data.extend([101, 102])
data += b"gh"
data.insert(-1, 33)
data[0] = 65
print(same, data.pop(), data.pop(1), data)
data[1:3] = b"XYZW"
data[::4] = b"123"
del data[-1]
del data[::3]
data[1:1] = data
data.remove(88)
data.reverse()
data *= 2
print(same, data.copy() is data, data.upper() is data)
data.clear()


class Buffer(bytearray):
    pass


print(Buffer(b"ab"), Buffer(2) + b"c", len(Buffer()))
attempt(lambda: data.pop())
attempt(lambda: data.append(256))
attempt(lambda: data.remove(1))
attempt(lambda: data.extend(1))
attempt(lambda: data.__setitem__(0, 1))
attempt(lambda: data.__setitem__(slice(None), 3))
attempt(lambda: bytearray(4).__setitem__(slice(None, None, 2), b"abc"))
attempt(lambda: hash(data))
