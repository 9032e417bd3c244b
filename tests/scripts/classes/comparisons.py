class Echo:
    def __lt__(self, other): return "lt"
    def __le__(self, other): return "le"
    def __gt__(self, other): return "gt"
    def __ge__(self, other): return "ge"
    def __eq__(self, other): return "eq"
    def __ne__(self, other): return "ne"

x = Echo()
print(x < 1, x <= 1, x > 1, x >= 1, x == 1, x != 1)
print(1 < x, 1 <= x, 1 > x, 1 >= x, 1 == x, 1 != x)
print(0 < x < 1, [x] == [1], [x] < [1, 2])
