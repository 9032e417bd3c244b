async def leaky():
    raise StopIteration(1)

try:
    leaky().send(None)
except RuntimeError as e:
    print(e, repr(e.__cause__))
