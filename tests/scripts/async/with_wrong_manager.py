class Half:
    async def __aenter__(self): pass

async def use(manager):
    async with manager:
        print("never")

try:
    use(1).send(None)
except Exception as e:
    print(type(e).__name__, e)
try:
    use(Half()).send(None)
except Exception as e:
    print(type(e).__name__, e)
