# keelback-only: uses the runtime module
import runtime


async def slow(ms):
    try:
        return await runtime.sleep(ms, "done")
    finally:
        print(runtime.now(), "left")


async def main():
    print(await runtime.with_timeout(10, slow(9)))
    for awaitable in (slow(11), runtime.with_timeout(slow(50), 20)):
        try:
            await runtime.with_timeout(10, awaitable)
        except TimeoutError as error:
            print(runtime.now(), error)


runtime.spawn(main())
