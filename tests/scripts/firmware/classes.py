class Fault(Exception):
    pass


class Sensor:
    made = 0
    scale = 2

    def __init__(self, pin, offset=0):
        Sensor.made += 1
        self.pin, self.offset, self.last, self.reads = pin, offset, None, 0

    def read(self, raw):
        if raw < 0:
            raise Fault("negative")
        previous = self.last
        value = self.last = raw * self.scale + self.offset
        self.reads += 1
        return value if previous is None else value - previous


class Inverted(Sensor):
    scale = -2

    def __init__(self, pin):
        super().__init__(pin, 100)


def counter():
    count = 0

    def step():
        nonlocal count
        count += 1
        return count

    return step


step = counter()
for sensor in (Sensor(1), Inverted(2)):
    sensor.notify = step
    for raw in (3, 5, -1):
        try:
            print(sensor.read(raw), sensor.notify(), isinstance(sensor, Inverted))
        except Fault:
            print("fault after", sensor.reads)
        finally:
            step()
print(Sensor.made)
for mistake in range(4):
    try:
        if mistake == 0:
            sensor.missing
        elif mistake == 1:
            step(1)
        elif mistake == 2:
            sensor.pin()
        else:
            raise Fault
    except AttributeError:
        print("no attribute")
    except TypeError:
        print("wrong call")
    except Exception:
        print("other")
