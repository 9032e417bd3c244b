# flags: --allow random
import random


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


show(lambda: random.randrange(0))
show(lambda: random.randint(2, 1))
show(lambda: random.randrange(1, 5, 0))
show(lambda: random.choice([]))
show(lambda: random.sample([1], 2))
show(lambda: random.sample({1}, 1))
show(lambda: random.choices("ab", [1]))
show(lambda: random.choices("ab", [0, 0]))
show(lambda: random.getrandbits(-1))
show(lambda: random.seed([]))
