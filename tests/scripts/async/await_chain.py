class Ask:
    def __init__(self, question):
        self.question = question
    def __await__(self):
        return (yield self.question)

async def inner(n):
    return await Ask(n) * 2

async def outer():
    return await inner("a") + await inner("b")

c = outer()
print(c.send(None), c.send(1))
try:
    c.send(10)
except Exception as e:
    print(type(e).__name__, e)
