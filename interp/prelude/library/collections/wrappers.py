"""`ChainMap`, `UserDict` and `UserList`: containers that keep their contents in others."""


def _shallow_twin(original):
    """An instance of the same class with the same attributes, and a copy of `data`."""
    twin = _allocate(_type(original))
    for name, value in _own_attributes(original).items():
        _set_field(twin, name, value)
    twin.data = original.data.copy()
    return twin


def _live_init(self, mapping):
    self._mapping = mapping


def _live_len(self):
    return len(self._mapping)


def _live_repr(self):
    return f"{_type_name(self)[1:]}({self._mapping!r})"


@static
class _KeysView(_SetView):
    __init__ = _live_init
    __len__ = _live_len
    __repr__ = _live_repr

    def __iter__(self):
        return iter(self._mapping)

    def __contains__(self, key):
        return key in self._mapping


@static
class _ItemsView(_KeysView):
    def __iter__(self):
        return ((key, self._mapping[key]) for key in self._mapping)

    def __contains__(self, pair):
        key, value = pair
        return key in self._mapping and value in (self._mapping[key],)


@static
class _ValuesView:
    __init__ = _live_init
    __len__ = _live_len
    __repr__ = _live_repr

    def __iter__(self):
        return (self._mapping[key] for key in self._mapping)


@static
class _MappingMethods:
    """All that follows from a mapping's five basic methods."""

    __class_getitem__ = _alias_of
    __matches_mapping__ = True
    __hash__ = None
    __reversed__ = None
    __ior__ = _assign_in_place
    update = _assign_all
    setdefault = _assign_default

    def __eq__(self, other):
        if _lookup(_type(other), "__matches_mapping__") is not True:
            return NotImplemented
        return dict(self.items()) == dict(other.items())

    def keys(self):
        return _KeysView(self)

    def values(self):
        return _ValuesView(self)

    def items(self):
        return _ItemsView(self)

    def get(self, key, default=None):
        try:
            return self[key]
        except KeyError:
            return default

    def pop(self, key, default=_missing):
        try:
            value = self[key]
        except KeyError:
            if default is _missing:
                raise
            return default
        del self[key]
        return value

    def popitem(self):
        for key in self:
            return key, self.pop(key)
        raise KeyError

    def clear(self):
        for key in list(self):
            del self[key]


@static
class UserDict(_MappingMethods):
    __copy__ = _shallow_twin
    copy = _shallow_twin

    def __init__(self, source=None, /, **kwargs):
        self.data = {}
        self.update(() if source is None else source, **kwargs)

    def __len__(self):
        return len(self.data)

    def __iter__(self):
        return iter(self.data)

    def __contains__(self, key):
        return key in self.data

    def __getitem__(self, key):
        if key in self.data:
            return self.data[key]
        supply = _special(self, "__missing__")
        if supply is _missing:
            raise KeyError(key)
        return supply(key)

    def __setitem__(self, key, value):
        self.data[key] = value

    def __delitem__(self, key):
        del self.data[key]

    def __repr__(self):
        return repr(self.data)

    def __or__(self, other):
        return _type(self)({**self.data, **other}) if isinstance(other, (dict, UserDict)) else NotImplemented

    def __ror__(self, other):
        return _type(self)({**other, **self.data}) if isinstance(other, (dict, UserDict)) else NotImplemented

    @classmethod
    def fromkeys(cls, iterable, value=None):
        return _assign_in_place(cls(), dict.fromkeys(iterable, value))


def _listed_maps(chain):
    return _listed(chain.maps)


@static
class ChainMap(_MappingMethods):
    def __init__(self, *maps):
        self.maps = list(maps) or [{}]

    def __len__(self):
        return len(set().union(*self.maps))

    def __bool__(self):
        return any(self.maps)

    def __iter__(self):
        return iter({key: None for mapping in reversed(self.maps) for key in mapping})

    def __contains__(self, key):
        return any(key in mapping for mapping in self.maps)

    def __missing__(self, key):
        raise KeyError(key)

    def __getitem__(self, key):
        for mapping in self.maps:
            try:
                return mapping[key]
            except KeyError:
                pass
        return self.__missing__(key)

    def __setitem__(self, key, value):
        self.maps[0][key] = value

    def __delitem__(self, key):
        ChainMap.pop(self, key)

    def __repr__(self):
        maps = _repr_once(self, _listed_maps, None)
        return "..." if maps is None else f"{_type_name(self)}({maps})"

    def __or__(self, other):
        return _assign_in_place(self.copy(), other) if hasattr(other, "keys") else NotImplemented

    def __ror__(self, other):
        return _type(self)({**other, **self}) if hasattr(other, "keys") else NotImplemented

    @classmethod
    def fromkeys(cls, iterable, value=None, /):
        return cls(dict.fromkeys(iterable, value))

    @property
    def parents(self):
        return _type(self)(*self.maps[1:])

    def new_child(self, m=None, **kwargs):
        if m is not None and kwargs:
            m.update(kwargs)
        return _type(self)(kwargs if m is None else m, *self.maps)

    def copy(self):
        return _type(self)(self.maps[0].copy(), *self.maps[1:])

    __copy__ = copy

    def get(self, key, default=None):
        return self[key] if key in self else default

    def pop(self, key, default=_missing):
        if key in self.maps[0]:
            return self.maps[0].pop(key)
        if default is _missing:
            raise KeyError(f"Key not found in the first mapping: {key!r}")
        return default

    def popitem(self):
        if not self.maps[0]:
            raise KeyError("No keys found in the first mapping.")
        return self.maps[0].popitem()

    def clear(self):
        self.maps[0].clear()


def _data_of(other):
    return other.data if isinstance(other, UserList) else other


@static
class UserList:
    __class_getitem__ = _alias_of
    __matches_sequence__ = True
    __hash__ = None
    __copy__ = _shallow_twin

    def __init__(self, initlist=None):
        self.data = [] if initlist is None else list(_data_of(initlist))

    def __len__(self):
        return len(self.data)

    def __iter__(self):
        return _by_index(self)

    def __contains__(self, item):
        return item in self.data

    def __getitem__(self, index):
        return _type(self)(self.data[index]) if _type(index) is slice else self.data[index]

    def __setitem__(self, index, item):
        self.data[index] = item

    def __delitem__(self, index):
        del self.data[index]

    def __repr__(self):
        return repr(self.data)

    def __eq__(self, other):
        return self.data == _data_of(other)

    def __lt__(self, other):
        return self.data < _data_of(other)

    def __le__(self, other):
        return self.data <= _data_of(other)

    def __gt__(self, other):
        return self.data > _data_of(other)

    def __ge__(self, other):
        return self.data >= _data_of(other)

    def __add__(self, other):
        return _type(self)([*self.data, *_data_of(other)])

    def __radd__(self, other):
        return _type(self)([*_data_of(other), *self.data])

    def __iadd__(self, other):
        self.data += _data_of(other)
        return self

    def __mul__(self, times):
        return _type(self)(self.data * times)

    __rmul__ = __mul__

    def __imul__(self, times):
        self.data *= times
        return self

    def append(self, item):
        self.data.append(item)

    def extend(self, other):
        self.data.extend(_data_of(other))

    def insert(self, i, item):
        self.data.insert(i, item)

    def pop(self, i=-1):
        return self.data.pop(i)

    def remove(self, item):
        self.data.remove(item)

    def clear(self):
        self.data.clear()

    def copy(self):
        return _type(self)(self)

    def count(self, item):
        return self.data.count(item)

    def index(self, item, *bounds):
        return self.data.index(item, *bounds)

    def reverse(self):
        self.data.reverse()

    def sort(self, /, **options):
        self.data.sort(**options)
