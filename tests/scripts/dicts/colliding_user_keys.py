class Key:
    def __init__(self, n):
        self.n = n
    def __hash__(self):
        return self.n % 2
    def __eq__(self, other):
        return self.n == other.n

table = {Key(n): n for n in range(20)}
del table[Key(4)]
table[Key(6)] = "six"
print(len(table), table[Key(18)], table[Key(6)], Key(4) in table, table.pop(Key(19)))
try:
    table[0]
except Exception as e:
    print(type(e).__name__, e)
