class Sequence(Reversible, Collection):
    __slots__ = ()
    __matches_sequence__ = True

    @abstractmethod
    def __getitem__(self, index):
        raise IndexError

    def __iter__(self):
        return _by_index(self)

    def __contains__(self, wanted):
        return any(item is wanted or item == wanted for item in self)

    def __reversed__(self):
        return (self[index] for index in range(len(self) - 1, -1, -1))

    def index(self, value, start=0, stop=None):
        for index in range(len(self))[start:stop]:
            item = self[index]
            if item is value or item == value:
                return index
        raise ValueError

    def count(self, value):
        return sum(1 for item in self if item is value or item == value)


class ByteString(Sequence):
    __slots__ = ()


class MutableSequence(Sequence):
    __slots__ = ()

    @abstractmethod
    def __setitem__(self, index, value):
        raise IndexError

    @abstractmethod
    def __delitem__(self, index):
        raise IndexError

    @abstractmethod
    def insert(self, index, value):
        raise IndexError

    def append(self, value):
        self.insert(len(self), value)

    def extend(self, values):
        for value in [*values] if values is self else values:
            self.append(value)

    def __iadd__(self, values):
        self.extend(values)
        return self

    def pop(self, index=-1):
        value = self[index]
        del self[index]
        return value

    def remove(self, value):
        del self[self.index(value)]

    def clear(self):
        while len(self):
            self.pop()

    def reverse(self):
        last = len(self) - 1
        for index in range(len(self) // 2):
            self[index], self[last - index] = self[last - index], self[index]


class Set(Collection):
    __slots__ = ()

    @classmethod
    def _from_iterable(cls, members):
        return cls(members)

    def _as_set(self, other):
        return other if isinstance(other, Set) else self._from_iterable(other)

    def __le__(self, other):
        return (
            len(self) <= len(other) and all(item in other for item in self)
            if isinstance(other, Set)
            else NotImplemented
        )

    def __ge__(self, other):
        return (
            len(self) >= len(other) and all(item in self for item in other)
            if isinstance(other, Set)
            else NotImplemented
        )

    def __lt__(self, other):
        return len(self) < len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def __gt__(self, other):
        return len(self) > len(other) and self.__ge__(other) if isinstance(other, Set) else NotImplemented

    def __eq__(self, other):
        return len(self) == len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def isdisjoint(self, other):
        return not any(item in self for item in other)

    def __and__(self, other):
        return self._from_iterable(item for item in other if item in self) if _is_iterable(other) else NotImplemented

    def __or__(self, other):
        return (
            self._from_iterable(item for side in (self, other) for item in side)
            if _is_iterable(other)
            else NotImplemented
        )

    def __sub__(self, other):
        return _without(self, self, self._as_set(other)) if _is_iterable(other) else NotImplemented

    def __rsub__(self, other):
        return _without(self, self._as_set(other), self) if _is_iterable(other) else NotImplemented

    def __xor__(self, other):
        if not _is_iterable(other):
            return NotImplemented
        other = self._as_set(other)
        return _without(self, self, other) | _without(self, other, self)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def _hash(self):
        return hash(frozenset(self))


def _without(maker, members, unwanted):
    return maker._from_iterable(item for item in members if item not in unwanted)


class MutableSet(Set):
    __slots__ = ()

    @abstractmethod
    def add(self, value):
        raise NotImplementedError

    @abstractmethod
    def discard(self, value):
        raise NotImplementedError

    def remove(self, value):
        if value not in self:
            raise KeyError(value)
        self.discard(value)

    def pop(self):
        for value in self:
            self.discard(value)
            return value
        raise KeyError

    def clear(self):
        while len(self):
            self.pop()

    def __ior__(self, values):
        for value in values:
            self.add(value)
        return self

    def __iand__(self, values):
        return self.__isub__(self - values)

    def __isub__(self, values):
        for value in [*values]:
            self.discard(value)
        return self

    def __ixor__(self, values):
        for value in [*self._as_set(values)]:
            (self.discard if value in self else self.add)(value)
        return self


class Mapping(Collection):
    __slots__ = ()
    __matches_mapping__ = True
    __reversed__ = None

    @abstractmethod
    def __getitem__(self, key):
        raise KeyError

    def get(self, key, default=None):
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key):
        return Mapping.get(self, key, _missing) is not _missing

    def keys(self):
        return KeysView(self)

    def values(self):
        return ValuesView(self)

    def items(self):
        return ItemsView(self)

    def __eq__(self, other):
        return dict(self.items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented


class MutableMapping(Mapping):
    __slots__ = ()

    @abstractmethod
    def __setitem__(self, key, value):
        raise KeyError

    @abstractmethod
    def __delitem__(self, key):
        raise KeyError

    def pop(self, key, *default):
        try:
            value = self[key]
        except KeyError:
            if not default:
                raise
            return default[0]
        del self[key]
        return value

    def popitem(self):
        for key in self:
            return key, MutableMapping.pop(self, key)
        raise KeyError

    def clear(self):
        while len(self):
            self.popitem()

    def update(self, other=(), /, **more):
        for key, value in ((key, other[key]) for key in other.keys()) if hasattr(other, "keys") else other:  # noqa: SIM118
            self[key] = value
        for key in more:
            self[key] = more[key]

    def setdefault(self, key, default=None):
        try:
            return self[key]
        except KeyError:
            self[key] = default
        return default


class MappingView(Sized):
    __slots__ = ("_mapping",)

    def __init__(self, mapping):
        self._mapping = mapping

    def __len__(self):
        return len(self._mapping)

    def __repr__(self):
        return f"{_type_name(self)}({self._mapping!r})"


class KeysView(MappingView, Set):
    __slots__ = ()
    _from_iterable = set

    def __contains__(self, key):
        return key in self._mapping

    def __iter__(self):
        yield from self._mapping


class ItemsView(MappingView, Set):
    __slots__ = ()
    _from_iterable = set

    def __contains__(self, item):
        key, value = item
        found = Mapping.get(self._mapping, key, _missing)
        return found is not _missing and (found is value or found == value)

    def __iter__(self):
        return ((key, self._mapping[key]) for key in self._mapping)


class ValuesView(MappingView, Collection):
    __slots__ = ()
    __contains__ = Sequence.__contains__

    def __iter__(self):
        return (self._mapping[key] for key in self._mapping)


def _register_builtins():
    from array import array

    for abstract, classes in (
        (Sequence, (tuple, str, range, bytes, memoryview, collections.UserString)),
        (ByteString, (bytes, bytearray)),
        (MutableSequence, (list, bytearray, array, collections.deque, collections.UserList)),
        (Set, (frozenset,)),
        (MutableSet, (set,)),
        (Mapping, (mappingproxy,)),
        (MutableMapping, (dict, namespace, collections.UserDict, collections.ChainMap)),
        (KeysView, (dict_keys, collections._KeysView)),
        (ItemsView, (dict_items, collections._ItemsView)),
        (ValuesView, (dict_values, collections._ValuesView)),
    ):
        for ancestor in abstract.__mro__[:-1]:
            ancestor._abc_registry = _own_text(ancestor, "_abc_registry", ()) + classes


_register_builtins()
