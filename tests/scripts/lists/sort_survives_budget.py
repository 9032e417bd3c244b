# keelback-only: the budget
# flags: --budget 20000
items = [n * 37 % 1009 for n in range(1009)] * 3
for key in None, lambda n: -n:
    try:
        items.sort(key=key)
    except BudgetError:
        print("stopped", len(items), items[:3])
