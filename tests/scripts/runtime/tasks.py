# keelback-only: uses the runtime module
import runtime


async def work(name, ms):
    for step in range(2):
        await runtime.sleep(ms)
        print(runtime.now(), name, step)
    return name


async def main():
    task = runtime.spawn(work("spawned", 7))
    print(task.done(), await task, task.done(), task.result(), await task)
    print(await runtime.gather(work("slow", 5), work("quick", 2), task, task))
    print(await runtime.gather(work("a", 0), runtime.spawn(work, "b", 0)))
    print(await runtime.gather(), await runtime.sleep(1, "woken"))


runtime.spawn(main)
print("body")
