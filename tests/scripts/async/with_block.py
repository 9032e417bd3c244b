class Pause:
    def __await__(self):
        yield "paused"

class Lock:
    async def __aenter__(self):
        await Pause()
        return "key"
    async def __aexit__(self, kind, error, trace):
        print("exit", repr(error))
        await Pause()
        return kind is KeyError

async def main():
    async with Lock() as key:
        raise KeyError(key)
    async with Lock():
        return "returned"

c = main()
for _ in range(4):
    print(c.send(None))
try:
    c.send(None)
except Exception as e:
    print(type(e).__name__, e)
