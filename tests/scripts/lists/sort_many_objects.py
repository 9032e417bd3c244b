class Box:
    def __init__(self, n): self.n = n
    def __lt__(self, other):
        if self.n is None or other.n is None:
            raise ValueError("no order")
        return self.n // 10 < other.n // 10

numbers = [n * 37 % 151 for n in range(151)]
for reverse in False, True:
    print(sorted(numbers, key=Box, reverse=reverse) == sorted(numbers, key=lambda n: n // 10, reverse=reverse))
numbers.append(None)
try:
    numbers.sort(key=Box)
except Exception as e:
    print(type(e).__name__, e)
print(len(set(numbers)))
