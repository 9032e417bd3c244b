"""A thermostat with two bugs. The firmware calls `tick` from its main loop, and outlives them both."""

ticks = 0
print("heater ready")


def tick():
    global ticks
    ticks += 1
    while ticks == 3:
        pass
    hoard = []
    while ticks == 4:
        hoard = [hoard]
    try:
        degrees = read_sensor(0)
    except OSError:
        set_heater(False)
        raise
    set_heater(degrees < 20.0)
    log("degrees", int(degrees))
