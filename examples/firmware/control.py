"""An oven: it heats to a set point, holds it under PI control and cools, and stops if its sensor keeps failing."""

THERMOMETER, HEATER = 0, 1
START_BUTTON, FAN, ALARM = 2, 5, 6
SET_POINT = 180.0
PERIOD_MS = 100


class Controller:
    def __init__(self, gain, integral_gain):
        self.gain = gain
        self.integral_gain = integral_gain
        self.integral = 0.0

    def update(self, error, seconds):
        output = self.gain * error + self.integral
        if output > 1.0:
            return 1.0
        if output < 0.0:
            return 0.0
        self.integral += self.integral_gain * error * seconds
        return output


controller = Controller(0.08, 0.02)


def idle(temperature, age):
    return "heat" if read_pin(START_BUTTON) else "idle"


def heat(temperature, age):
    set_duty(HEATER, 1.0)
    return "hold" if temperature > SET_POINT - 10 else "heat"


def hold(temperature, age):
    if temperature > SET_POINT * 1.2:
        raise ValueError("overheated")
    set_duty(HEATER, controller.update(SET_POINT - temperature, PERIOD_MS / 1000))
    return "cool" if age >= 600 else "hold"


def cool(temperature, age):
    set_duty(HEATER, 0.0)
    write_pin(FAN, temperature > 40)
    return "cool" if temperature > 40 else "idle"


STATES = {"idle": idle, "heat": heat, "hold": hold, "cool": cool}


def run(ticks):
    state, age, failures = "idle", 0, 0
    for tick in range(ticks):
        try:
            following = STATES[state](read_sensor(THERMOMETER), age)
            failures = 0
        except OSError:
            failures += 1
            log("sensor failed", tick)
            following = "cool" if failures > 3 else state
        except ValueError:
            write_pin(ALARM, True)
            following = "cool"
        age += 1
        if following != state:
            log(following, tick)
            state, age = following, 0
        delay_ms(PERIOD_MS)


run(1000)
