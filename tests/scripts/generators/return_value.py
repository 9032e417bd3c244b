def job(result):
    yield 1
    return result

for result in (None, "done", (1, 2)):
    g = job(result)
    next(g)
    for _ in range(2):
        try:
            next(g)
        except StopIteration as stop:
            print(stop.value, stop.args)
