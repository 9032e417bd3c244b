items = [1, 2, 3, 4]
for n in items:
    items.remove(n)
print(items)
for n in items:
    if n < 10:
        items.append(n * 3)
print(items)
source = iter(items)
print(list(source))
items.append(0)
print(list(source))
