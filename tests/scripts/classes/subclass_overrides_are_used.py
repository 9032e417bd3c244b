class Odd(list):
    def __getitem__(self, index): return "item"
    def __iter__(self): return iter("xy")
    def __len__(self): return 0

odd = Odd([1, 2, 3])
a, b = odd
print(odd[0], a, b, [v for v in odd], len(odd), bool(odd), odd, list.__getitem__(odd, 0))
