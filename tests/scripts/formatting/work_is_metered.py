# keelback-only: CPython has no budget
# flags: --budget 100000
shared = [0] * 100
for _ in range(3):
    shared = [shared] * 100
for work in [lambda: format(1, "2000000000"), lambda: "%.2000000000f" % 1.5, lambda: repr(shared)]:
    try:
        work()
    except BudgetError as error:
        print(error)
