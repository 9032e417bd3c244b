def dive(n):
    return dive(n + 1) + 1

for _ in range(2):
    try:
        dive(0)
    except RecursionError as e:
        print(type(e).__name__, e)
