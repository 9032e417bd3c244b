# Closures, generators, coroutines, handlers and the runtime's helpers, whose protocols an edit can break.
class Base:
    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        return True


class Derived(Base):
    def __enter__(self):
        return super().__enter__()


def inner(count):
    try:
        for i in range(count):
            count += (yield i) or 0
    finally:
        count = None


def outer(count):
    total = 0

    def add(amount=1, *rest, **named):
        nonlocal total
        total += amount + count
        return total

    yield from inner(count)
    with Derived():
        first, *rest = [add(*[1, 2], **{"k": 3}), {*"ab"}, f"{total!r:>4}"]
        yield first // (count & 1)


async def leaf(value):
    return value


async def task(value):
    match await leaf(value):
        case [first, *_] | {"k": first} | int(first):
            return first


def work(i):
    for position, (key, value) in enumerate(zip({"a": 1, "b": 2}.items(), outer(i & 3))):
        i += position + value + len(key[1:])
    try:
        task([i]).send(None)
    except* StopIteration as group:
        i += len(group.exceptions)
    return i


for i in range(12):
    try:
        print(work(i))
    except Exception as error:
        print(repr(error))
