from itertools import count, cycle, islice, repeat
print(list(islice(count(), 3)), list(islice(count(1.5, -1), 3)), list(islice(cycle("ab"), 5)), list(cycle([])))
print(list(repeat("x", 2)), list(repeat(0, -1)), list(zip("ab", repeat(0))), type(count()), isinstance(count(), count))
try:
    count("a")
except Exception as e:
    print(type(e).__name__, e)
try:
    cycle(1)
except Exception as e:
    print(type(e).__name__, e)
