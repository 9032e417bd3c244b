items = alias = {1, 2, 3}
items |= {4}; items &= {2, 3, 4}; items -= {2}; items ^= {4, 5}
print(sorted(alias))
items.update([6], [7])
items.difference_update([3])
items.intersection_update(range(7))
items.symmetric_difference_update([6, 8])
print(sorted(alias))
items -= items
print(alias)
