class Gauge:
    level = 0

    @property
    def value(self):
        return self.level

    @value.setter
    def value(self, new):
        if new == 5990:
            raise ValueError(self.level)
        self.level += new
        return "ignored"

def run(gauge):
    plain = Gauge.value
    for n in range(6000):
        gauge.value = n
        if n == 2000:
            Gauge.value = plain.setter(lambda self, new: setattr(self, "level", self.level - 1))
        if n == 3000:
            Gauge.__setattr__ = lambda self, name, new: None
        if n == 4000:
            del Gauge.__setattr__
            Gauge.value = plain

try:
    run(Gauge())
except ValueError as error:
    print(error)
