from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from copy import copy, deepcopy
inner = [1]
Pair = namedtuple("Pair", "a b")
for value in [inner], (inner,), {0: inner}, deque([inner], 2), defaultdict(list, {0: inner}), OrderedDict({0: inner}), Pair(inner, 2):
    shallow, deep = copy(value), deepcopy(value)
    print(deep, shallow == value, shallow is value, shallow[0] is inner, deep[0] is inner)
print(deepcopy({1, (2, 3)}) == {1, (2, 3)}, deepcopy(Counter("aab")), deepcopy(ValueError("a", 1)).args, deepcopy(len) is len)
cycle = [inner, inner]
cycle.append((cycle,))
twin = deepcopy(cycle)
print(twin[0] is twin[1], twin[2][0] is twin, twin[0] is inner)
try:
    copy(n for n in ())
except Exception as e:
    print(type(e).__name__, e)
