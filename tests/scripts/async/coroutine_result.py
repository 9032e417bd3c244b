async def add(a, b):
    print("running")
    return a + b

c = add(1, 2)
print("made", type(c).__name__)
try:
    c.send(None)
except StopIteration as stop:
    print(stop.value)
try:
    c.send(None)
except Exception as e:
    print(type(e).__name__, e)
