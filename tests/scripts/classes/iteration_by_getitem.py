class Squares:
    def __len__(self):
        return 4
    def __getitem__(self, n):
        if n >= 4:
            raise IndexError
        return n * n

print(list(Squares()), 4 in Squares(), 5 in Squares(), list(reversed(Squares())))
