def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Log:
    def write(self, text):
        print("write", repr(text))

    def flush(self):
        print("flush")


print()
print(1, "a", None, True, 2**100, sep="|", end=".\n")
print(1.5, [2], sep=None, end=None)
print("a", 1, file=Log(), flush=True)
attempt(lambda: print(1, sep=1))
attempt(lambda: print(1, file=1))
