class Stack(list):
    def top(self):
        return self[-1]
    def append(self, item):
        super().append(item * 2)

s = Stack([1])
s.append(2)
s += [3]
s.label = "mine"
print(s, s.top(), len(s), s == [1, 4, 3], s.label, type(s).__name__, type(s[:]).__name__, type(s + s).__name__)
