class Ask:
    def __await__(self):
        return (yield "asking")

async def answers():
    for _ in range(2):
        yield await Ask()

async def main():
    async for answer in answers():
        print("got", answer)
    return "returned"

c = main()
print(c.send(None))
print(c.send(1))
try:
    c.send(2)
except Exception as e:
    print(type(e).__name__, e)
