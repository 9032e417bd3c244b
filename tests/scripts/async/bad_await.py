class Wrong:
    def __await__(self):
        return 5

async def wait(value):
    await value

for value in (1, (n for n in ()), Wrong()):
    try:
        wait(value).send(None)
    except Exception as e:
        print(type(e).__name__, e)
c = wait(None)
try:
    iter(c)
except Exception as e:
    print(type(e).__name__, e)
try:
    c.send(1)
except Exception as e:
    print(type(e).__name__, e)
c.close()
