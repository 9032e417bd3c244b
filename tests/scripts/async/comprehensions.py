async def count(n):
    for k in range(n):
        yield k

async def double(n):
    return 2 * n

async def main():
    print([n async for n in count(4) if n])
    print({n: await double(n) for n in range(2)})
    lazy = (await double(n) async for n in count(3))
    return [(n, c) async for n in lazy for c in "a"]

try:
    main().send(None)
except Exception as e:
    print(type(e).__name__, e)
