# A service's handlers. The hostile ones leave behind all that they can without keeping it in a global.
import runtime


class Order:
    def __init__(self, number):
        self.lines = {f"item {k}": k * number for k in range(3)}


def serve(number):
    return sum(Order(number).lines.values())


def spin(number):
    while True:
        try:
            number += 1
        except BaseException:
            pass


def hoard(number):
    kept = []
    while True:
        kept.append(bytes(50_000 + number % 1000))


def dive(number):
    return [dive(number)]


def tangle(number):
    order = Order(number)
    order.lines[0] = order
    raise ValueError(order)


def coin_names(number):
    # A name that was once set is kept, so there is a limited supply of those.
    setattr(Order(number), f"field_{number % 100}", number)
    return getattr(Order, f"absent_{number}")


def make_classes(number):
    class Passing(Order):
        def fail(self):
            return self.missing

    return Passing(number).fail()


def abandon(number):
    def endless():
        try:
            while True:
                yield [number]
        finally:
            print("never")

    source = endless()
    next(source)
    runtime.after(10**6, next, source).cancel()
    return 1 // 0
