# flags: --allow random
import random

print(random.Random(1).getrandbits(100) != random.Random(2).getrandbits(100))
random.seed(3)
state = random.getstate()
first = [random.random() for _ in range(400)]
random.setstate(state)
print(first == [random.random() for _ in range(400)])


class Loaded(random.Random):
    def random(self):
        return 0.25


print(Loaded().randint(1, 6), Loaded().uniform(0, 8))
