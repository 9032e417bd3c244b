# keelback-only: uses the runtime module
import runtime


def say(text):
    print(runtime.now(), text)


runtime.after(30, say, "third")
runtime.after(10, say, "first")
runtime.after(10, say, "tie keeps its order")
runtime.after(0.5, lambda: say("fraction"))
never = runtime.after(20, say, "cancelled")
print(never.cancel(), never.cancel())
fired = runtime.after(0, say, "at once")


def tick():
    say("tick")
    if runtime.now() >= 45:
        print(ticker.cancel(), fired.cancel())


ticker = runtime.every(15, tick)
