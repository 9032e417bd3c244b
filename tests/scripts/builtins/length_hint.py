from operator import length_hint

for source in ([1, 2, 3], (1, 2), "héllo", b"abc", range(10, 0, -3), {1: 2, 3: 4}, {1: 2}.items(), {5, 6}):
    items = iter(source)
    before = items.__length_hint__()
    next(items)
    print(before, length_hint(items), len(list(items)), length_hint(items, 9))

backwards = reversed([1, 2, 3])
next(backwards)
print(length_hint(backwards), length_hint(map(int, "12"), 7), length_hint([0] * 4))
print({1: 2}.keys().mapping, {1: 2}.items().mapping[1])
