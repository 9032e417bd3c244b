# keelback-only: CPython has no budget
# flags: --budget 500000 --heap 1000000
import re
for pattern, text in [("(a+)+b", "a" * 60), ("(?:){4000000000}", ""), ("a*a*a*b", "a" * 5000)]:
    try:
        re.search(pattern, text)
    except (BudgetError, MemoryError) as error:
        print(error)
