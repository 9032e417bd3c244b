class Countdown:
    def __init__(self, n):
        self.n = n
    def __aiter__(self):
        return self
    async def __anext__(self):
        if self.n == 0:
            raise StopAsyncIteration
        self.n -= 1
        return self.n

async def main(source):
    async for n in source:
        if n == 5:
            break
        print(n)
    else:
        print("ran out")
    return "returned"

for source in (Countdown(2), Countdown(7), [1]):
    try:
        main(source).send(None)
    except Exception as e:
        print(type(e).__name__, e)
