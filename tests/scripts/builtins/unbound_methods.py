items = []
list.append(items, 1)
print(items, dict.get({1: 2}, 1), int.__add__(1, 2), (1).__add__(1.5), items.__len__())
try:
    list.append((), 1)
except Exception as e:
    print(type(e).__name__, e)
