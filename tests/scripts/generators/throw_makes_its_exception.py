# Whatever goes wrong in making the exception is thrown in its place.
class Odd(Exception):
    def __new__(cls, *args):
        return 42


class Failing(Exception):
    def __init__(self, *args):
        raise KeyError("failing")


class Other(Exception):
    def __new__(cls, *args):
        return ValueError("other")


class Meta(type):
    def __call__(cls, *args):
        return None


class Called(Exception, metaclass=Meta):
    pass


class Greedy(type):
    def __instancecheck__(cls, obj):
        return True


class Claiming(Exception, metaclass=Greedy):
    pass


def catching():
    while True:
        try:
            yield
        except Exception as error:
            print(type(error).__name__, error)


def delegating():
    yield from catching()


class Pause:
    def __await__(self):
        return catching()


async def waiting():
    await Pause()


async def streaming():
    try:
        yield
    except Exception as error:
        print("streaming", type(error).__name__)
    yield


def finish(step):
    try:
        step.send(None)
    except StopIteration:
        pass


for kind in Odd, Failing, Other, Called, Claiming:
    for make in catching, delegating, waiting:
        running = make()
        running.send(None)
        running.throw(kind)
        running.throw(kind, 1)
        running.throw(kind, (1, 2))
    stream = streaming()
    finish(stream.asend(None))
    finish(stream.athrow(kind))
