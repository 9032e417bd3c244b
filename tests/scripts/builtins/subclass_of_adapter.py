class Numbered(enumerate):
    def __next__(self):
        number, item = super().__next__()
        return f"{number}:{item}"

class Mapped(map):
    pass

print(list(Numbered("ab", 1)), list(Mapped(abs, [-1])), isinstance(Mapped(abs, []), map))
print(list(map(next, [iter("a"), iter(""), iter("b")])))
