class Box:
    pass

box, table = Box(), {}
for box.value in range(3):
    print(box.value)
for key, table[key] in ("a1", "b2"):
    pass
print(table)
