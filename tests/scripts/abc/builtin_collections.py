import collections.abc
from collections import abc, deque, OrderedDict

names = "Hashable Callable Sized Container Iterable Iterator Reversible Collection Generator Sequence MutableSequence Set MutableSet Mapping MutableMapping KeysView ItemsView ValuesView"
for value in (1, "", b"", bytearray(), [], (), {}, set(), frozenset(), range(0), deque(), OrderedDict(), iter([]),
              (x for x in ""), map(len, ""), len, {}.keys(), {}.values(), {}.items(), int.__dict__, memoryview(b"")):
    print([name for name in names.split() if isinstance(value, getattr(abc, name))])
print(collections.abc is abc, abc.Mapping[str, int], abc.Callable[[int], str])
