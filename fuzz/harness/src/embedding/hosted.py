# Something for a host to call, suspend, save and reload, with state of every kind. `ask` and `double` are the host's.
import runtime


class Counter:
    def __init__(self, count):
        self.count = count

    def add(self, amount):
        self.count = (self.count + amount * 3) % 1009
        return self.count


def counting(start):
    while True:
        try:
            start += ask(start) if start % 5 == 4 else 1
            yield start
        except ValueError:
            start = 0


def make_step(total):
    def step(amount):
        nonlocal total
        total += amount
        return total

    return step


state, counter, step, source = [1], Counter(0), make_step(2**70), counting(0)
table = {"name": "a longer é", 1.5: (b"ab", {1, 2}), "range": [*range(4)]}
cursors = [iter(table), enumerate("abc"), zip(state, range(9)), bytearray(b"xy"), counter.add]


def work(count):
    total = 0
    for i in range(count * 3):
        total += counter.add(double(i)) + state[0] + (ask(total) if i % 16 == 15 else 0)
    return total, step(1)


def drain(count):
    return [item for _, item in zip(range(count), source)], [next(cursor, None) for cursor in cursors[:3]]


def sort(count):
    return sorted(range(count % 4), key=lambda item: ask(item))


def fail(count):
    try:
        return 100 // (count % 3) + ask(cursors[4](len(cursors[3])))
    finally:
        table[count] = work(2)


def dive(count):
    return ask(0) if count == 0 else dive(count - 0.5) + 1


def spin(count):
    while count:
        counter.add(count)


def hoard(count):
    state.append(bytes(count << 26))


def swell(count):
    return len("a long word,".encode().join([b""] * count * 20).split(b","))


async def task(count):
    await runtime.sleep(count)
    state.append(ask(count))


def schedule(count):
    runtime.on("tick", work)
    runtime.spawn(task(count))
