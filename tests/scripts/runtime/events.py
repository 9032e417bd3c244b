# keelback-only: uses the runtime module
import runtime


@runtime.on("door")
def first(value):
    print("first", value)
    runtime.emit("light", value)


@runtime.on("door")
def second(value):
    print("second", value)


@runtime.on("light")
async def light(value):
    print("light", value)
    await runtime.sleep(5)
    print("dark", value, runtime.now())
    runtime.off("door", first)
    if value == 1:
        runtime.emit("door", 2)


runtime.emit("door", 1)
runtime.emit("nobody listens")
print("body")
