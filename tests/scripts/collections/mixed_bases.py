from collections import ChainMap, Counter, OrderedDict, UserDict, defaultdict, deque

class OrderedCounter(Counter, OrderedDict):
    pass

counts = OrderedCounter("banana")
counts.move_to_end("b")
print(counts, list(counts), counts["z"], counts.popitem(last=False), OrderedCounter.__base__)

class Failure(Exception, UserDict):
    pass

class Layered(ChainMap, dict):
    pass

for bases in ((OrderedDict, defaultdict), (deque, list), (Counter, list)):
    try:
        type("Both", bases, {})
    except TypeError as error:
        print(error)
