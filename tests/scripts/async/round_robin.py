class Turn:
    def __await__(self):
        yield

async def worker(name, steps):
    for step in range(steps):
        print(name, step)
        await Turn()
    return name.upper()

tasks = [worker("a", 3), worker("b", 1), worker("c", 2)]
while tasks:
    task = tasks.pop(0)
    try:
        task.send(None)
        tasks.append(task)
    except StopIteration as stop:
        print("done", stop.value)
