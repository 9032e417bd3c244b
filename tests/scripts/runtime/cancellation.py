# keelback-only: uses the runtime module
import runtime


async def wait(name):
    try:
        await runtime.sleep(1000)
    except runtime.CancelledError:
        await runtime.sleep(1)
        print(runtime.now(), name, "cleaned up")
        raise


async def outer():
    await runtime.spawn(wait("inner"))


async def stubborn():
    try:
        await runtime.sleep(1000)
    except runtime.CancelledError:
        return "refused"


async def main():
    for work in (wait("plain"), outer(), runtime.gather(wait("left"), wait("right")), stubborn()):
        task = runtime.spawn(work)
        await runtime.sleep(10)
        task.cancel()
        try:
            print(await task)
        except runtime.CancelledError:
            print(runtime.now(), "cancelled")
        print(task.cancelled(), task.cancel())
    unstarted = runtime.spawn(wait("unstarted"))
    unstarted.cancel()
    await runtime.sleep(0)
    print(unstarted.cancelled(), issubclass(runtime.CancelledError, Exception))


runtime.spawn(main())
