# keelback-only: uses the runtime module
import runtime

runtime.guard(2000)
for attempt in range(6):
    try:
        while True:
            pass
    except BudgetError as error:
        print(attempt, error, error.code, isinstance(error, RuntimeError))
