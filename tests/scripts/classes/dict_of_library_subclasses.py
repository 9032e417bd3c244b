from array import array
from collections import deque, defaultdict, OrderedDict, Counter, UserDict
from functools import partial

for base, args in ((deque, ("ab",)), (defaultdict, (list,)), (OrderedDict, ()), (Counter, ("a",)), (UserDict, ()), (array, ("b", [1])),
                   (enumerate, ("a",)), (partial, (abs, -1)), (object, ()), (list, ("a",))):
    obj = type("Sub", (base,), {})(*args)
    obj.extra = 1
    print(vars(obj)["extra"], obj() if base is partial else obj["k"] if base is defaultdict else base is object or list(obj))
