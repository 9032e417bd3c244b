class Echo:
    def __getitem__(self, key):
        return key

echo = Echo()
print(echo[:], echo[1:], echo[::2], echo["a":"z"])
print(echo[1, 2:3], echo[..., 0], echo[1,], echo[()], echo[*"ab"])
