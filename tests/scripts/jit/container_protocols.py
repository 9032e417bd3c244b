from collections import deque

class Bag:
    def __init__(self, size):
        self.size = size
    def __len__(self):
        return self.size
    def __contains__(self, item):
        return item % 3

def drain(bag, queue):
    total = 0
    while bag:
        bag.size -= 1
        total += (bag.size in bag) + (7 not in bag) + (not bag) + queue[-1]
        queue[0] += 1
        if bag.size == 3000:
            Bag.__contains__ = lambda self, item: []
        if bag.size == 10:
            print(total)
            Bag.__bool__ = lambda self: self.size

try:
    drain(Bag(6000), deque([1]))
except TypeError as error:
    print(error)
