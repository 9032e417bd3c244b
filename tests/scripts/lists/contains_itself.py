items = [1]
items.append(items)
print(items, items == items, items in items, [items, items])
other = [1]
other.append(other)
try:
    items == other
except RecursionError:
    print("RecursionError")
