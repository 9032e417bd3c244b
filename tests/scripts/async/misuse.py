import types

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class Pause:
    def __await__(self): yield "pause"

@types.coroutine
def legacy():
    return (yield "legacy")

async def wait(awaited): return await awaited
async def loop(source):
    async for _ in source: pass
async def slow():
    await Pause()
    yield 1

print(list(wait(legacy()).__await__()))
busy = wait(Pause())
busy.send(None)
attempt(lambda: wait(busy).send(None))
source = slow()
print(next(source.__anext__()))
attempt(lambda: next(source.__anext__()))
attempt(lambda: slow().asend(1).send(None))
attempt(lambda: loop(type("A", (), {"__aiter__": lambda self: 1})()).send(None))
attempt(lambda: loop(type("A", (), {"__aiter__": lambda self: self, "__anext__": lambda self: 1})()).send(None))
