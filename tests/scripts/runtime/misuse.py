# keelback-only: uses the runtime module
import runtime

for attempt in (
    lambda: runtime.on(print),
    lambda: runtime.on("x")(5),
    lambda: runtime.emit(5),
    lambda: runtime.after(-1, print),
    lambda: runtime.after(float("nan"), print),
    lambda: runtime.after("1", print),
    lambda: runtime.every(0, print),
    lambda: runtime.spawn(5),
    lambda: runtime.spawn(runtime.sleep(1)).result(),
    lambda: runtime.guard(-1),
    lambda: runtime.guard(1.5),
):
    try:
        attempt()
    except Exception as error:
        print(type(error).__name__, error)
