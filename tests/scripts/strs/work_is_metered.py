# keelback-only: CPython has no budget
# flags: --budget 300000
text = "a" * 100000
for work in [
    lambda: text.find("a" * 5000 + "b" + "a" * 5000),
    lambda: text.replace("a", text),
    lambda: text.join([text] * 100000),
]:
    try:
        work()
    except BudgetError as error:
        print(error)
