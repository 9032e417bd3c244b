async def echo():
    value = "first"
    try:
        while True:
            try:
                value = yield value
            except KeyError:
                value = "caught"
    finally:
        print("closed")

async def main():
    g = echo()
    print(type(g).__name__, aiter(g) is g)
    print(await anext(g), await g.asend(2), await g.athrow(KeyError()))
    await g.aclose()
    return await anext(g, "empty")

try:
    main().send(None)
except Exception as e:
    print(type(e).__name__, e)
