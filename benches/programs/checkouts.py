# Method calls on small objects: shoppers queue at the tills of a supermarket.
TICKS = 300000


class Dice:
    def __init__(self, seed):
        self.state = seed

    def roll(self, sides):
        self.state = self.state * 48271 % 2147483647
        return self.state % sides + 1


class Shopper:
    def __init__(self, arrived, items):
        self.arrived = arrived
        self.items = items

    def hand_over(self, count):
        self.items -= count

    def is_done(self):
        return self.items <= 0


class Till:
    def __init__(self, speed):
        self.speed = speed
        self.queue = []
        self.served = 0
        self.waited = 0

    def load(self):
        return len(self.queue)

    def is_idle(self):
        return self.load() == 0

    def join(self, shopper):
        self.queue.append(shopper)

    def tick(self, now):
        if self.is_idle():
            return
        shopper = self.queue[0]
        shopper.hand_over(self.speed)
        if shopper.is_done():
            self.queue.pop(0)
            self.served += 1
            self.waited += now - shopper.arrived


class Shop:
    def __init__(self):
        self.dice = Dice(11)
        self.tills = [Till(1 + k % 3) for k in range(6)]

    def quietest(self):
        best = self.tills[0]
        for till in self.tills:
            if till.load() < best.load():
                best = till
        return best

    def tick(self, now):
        if self.dice.roll(10) <= 6:
            self.quietest().join(Shopper(now, self.dice.roll(30)))
        for till in self.tills:
            till.tick(now)


def main():
    shop = Shop()
    for now in range(TICKS):
        shop.tick(now)
    for till in shop.tills:
        print(till.served, till.waited)


main()
