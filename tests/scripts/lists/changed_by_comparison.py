class Clearing:
    def __eq__(self, other):
        items.clear()
        return False

items = [Clearing(), 1, 2]
print(2 in items, items)
items = [Clearing(), 1, 2]
print(items.count(1), items)
