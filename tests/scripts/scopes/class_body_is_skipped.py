x = "global"

class Box:
    x = "class"
    seen = x
    listed = [x for _ in range(1)]
    letters = [c for c in x]
    def read(self):
        return x

print(Box.seen, Box.listed, Box.letters, Box().read())
