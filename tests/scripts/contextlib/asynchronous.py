from contextlib import asynccontextmanager, AsyncExitStack, aclosing

class Pause:
    def __await__(self): yield "pause"

@asynccontextmanager
async def held(name):
    await Pause()
    try:
        yield name
    except KeyError:
        print("swallowed")
    finally:
        await Pause()
        print("released", name)

async def numbers():
    try:
        yield 1
    finally:
        print("closed")

async def main():
    async with AsyncExitStack() as stack:
        print(await stack.enter_async_context(held("a")))
        async with aclosing(numbers()) as source:
            print(await anext(source))
        raise KeyError

print(list(main().__await__()))
