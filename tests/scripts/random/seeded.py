# flags: --allow random
import random

for seed in (0, 42, -42, 2**100, 1.5, "text", b""):
    random.seed(seed)
    print(random.random(), random.randint(1, 6), random.randrange(10**20), random.randrange(50, 0, -3))
    print(random.choice("abcdef"), random.uniform(1, 9), random.getrandbits(70), random.randbytes(5))
    cards = [*range(10)]
    random.shuffle(cards)
    print(cards, random.sample(range(85), 6), random.sample(range(86), 6), random.sample("ab", 3, counts=[2, 3]))
    print(random.choices("abc", k=3), random.choices("abc", [1, 5, 2], k=3))
