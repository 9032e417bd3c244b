"""Three ways for a script to misbehave. The firmware's main loop calls one on each tick, and outlives them all."""


def loop_forever():
    while True:
        try:
            while True:
                pass
        except Exception:
            pass


def exhaust_heap():
    hoard = []
    while True:
        hoard = [hoard]


def recurse():
    recurse()


def behave():
    log("still here", 1)
