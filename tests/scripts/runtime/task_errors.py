# keelback-only: uses the runtime module
import runtime


async def fail(ms):
    await runtime.sleep(ms)
    raise ValueError(ms)


class Foreign:
    def __await__(self):
        yield 5


async def main():
    early = runtime.spawn(fail(1))
    await runtime.sleep(2)
    for awaitable in (early, runtime.gather(runtime.sleep(50), fail(3)), Foreign()):
        try:
            await awaitable
        except Exception as error:
            print(runtime.now(), repr(error))
    print(await runtime.gather(fail(1), runtime.sleep(2, "fine"), return_exceptions=True))


runtime.spawn(main())
