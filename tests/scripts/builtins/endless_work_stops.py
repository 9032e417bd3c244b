# keelback-only: the budget
# flags: --budget 20000
from itertools import count
for work in lambda: sum(range(10**15)), lambda: 10**15 in count(), lambda: set(range(10**15)):
    try:
        work()
    except BudgetError as error:
        print(error)
