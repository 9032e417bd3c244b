items = [3, 2, 1, 0, 9]
while (item := items.pop(0)):
    print(item)
if (size := len(items)) > 0:
    print(size, item)
print((a := (b := 4) + 1), a, b)
