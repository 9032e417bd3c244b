class Pause:
    def __await__(self):
        yield "paused"

async def job():
    try:
        await Pause()
    except KeyError as e:
        print("caught", e)
        await Pause()
    finally:
        print("cleaned up")

c = job()
print(c.send(None))
print(c.throw(KeyError("k")))
c.close()
