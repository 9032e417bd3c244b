"""`defaultdict`, `OrderedDict` and `Counter`."""


def _new_then_init(cls, /, *args, **kwargs):
    made = _wrap(cls, {})
    made.__init__(*args, **kwargs)
    return made


def _assign_all(self, source=_missing, /, **kwargs):
    """`update`, through the mapping's own `__setitem__`."""
    if hasattr(source, "keys"):
        for key in list(source.keys()):
            self[key] = source[key]
    elif source is not _missing:
        for key, value in source:
            self[key] = value
    for key, value in kwargs.items():
        self[key] = value


def _assign_default(self, key, default=None):
    if key in self:
        return self[key]
    self[key] = default
    return default


def _merged_copy(self, other, /):
    if not isinstance(other, dict):
        return NotImplemented
    merged = self.copy()
    merged.update(other)
    return merged


def _assign_in_place(self, other, /):
    self.update(other)
    return self


@static
class defaultdict(dict):
    __or__ = _merged_copy
    default_factory = None

    @staticmethod
    def __construct__(cls, factory=None, source=_missing, /, **kwargs):
        made = _wrap(cls, {})
        if source is _missing and not kwargs and callable(factory):
            _set_field(made, "default_factory", factory)
        else:
            defaultdict.__init__(made, factory, source, **kwargs)
        return made

    def __init__(self, factory=None, source=_missing, /, **kwargs):
        if factory is not None and not callable(factory):
            raise TypeError("first argument must be callable or None")
        _set_field(self, "default_factory", factory)
        dict.update(self, source, **kwargs)

    def __missing__(self, key, /):
        factory = self.default_factory
        if factory is None:
            raise KeyError(key)
        self[key] = value = factory()
        return value

    def __repr__(self):
        factory = _repr_once(self.default_factory, repr, "...")
        return f"{_type_name(self)}({factory}, {dict.__repr__(self)})"

    def __ror__(self, other, /):
        return _type(self)(self.default_factory, other) | self if isinstance(other, dict) else NotImplemented

    def copy(self):
        return _type(self)(self.default_factory, self)

    __copy__ = copy


@native("rename_view")
def _rename_view(view, cls): ...


@static
class odict_keys(dict_keys):
    pass


@static
class odict_values(dict_values):
    pass


@static
class odict_items(dict_items):
    pass


def _listed_items(mapping):
    return repr(list(mapping.items()))


@static
class OrderedDict(dict):
    __construct__ = _new_then_init
    __init__ = _assign_all
    __or__ = _merged_copy
    __ior__ = _assign_in_place
    update = _assign_all
    setdefault = _assign_default

    def __repr__(self):
        items = _repr_once(self, _listed_items, None) if self else ""
        return "..." if items is None else f"{_type_name(self)}({items})"

    def __eq__(self, other, /):
        equal = dict.__eq__(self, other)
        return list(_plain(self)) == list(_plain(other)) if equal is True and isinstance(other, OrderedDict) else equal

    def __ne__(self, other, /):
        return not OrderedDict.__eq__(self, other) if isinstance(other, dict) else NotImplemented

    def __ror__(self, other, /):
        return _type(self)(other) | self if isinstance(other, dict) else NotImplemented

    @classmethod
    def fromkeys(cls, iterable, value=None):
        return cls((key, value) for key in iterable)

    def keys(self):
        return _rename_view(dict.keys(self), odict_keys)

    def values(self):
        return _rename_view(dict.values(self), odict_values)

    def items(self):
        return _rename_view(dict.items(self), odict_items)

    def copy(self):
        return _type(self)(self)

    def pop(self, key, default=_missing):
        return dict.pop(self, key, default)

    def popitem(self, last=True):
        table = _unwrap(self, dict)
        if not table:
            raise KeyError("dictionary is empty")
        if last:
            return table.popitem()
        for key in table:
            return key, table.pop(key)

    def move_to_end(self, key, last=True):
        """Moving to the front takes time in proportion to the size."""
        table = _unwrap(self, dict)
        place = _find(table, key)
        if place is None:
            raise KeyError(key)
        key = _key_at(table, place)
        value = _remove_at(table, place)
        if last:
            table[key] = value
            return
        reordered = {key: value, **table}
        table.clear()
        _update_dict(table, reordered)


def _combine_counts(left, right, combine):
    if not isinstance(right, Counter):
        return NotImplemented
    result = Counter()
    for key in {**left, **right}:
        count = combine(left[key], right[key])
        if count > 0:
            result[key] = count
    return result


def _combine_in_place(counter, other, combine):
    for key in {**counter, **other}:
        count = combine(counter[key], other.get(key, 0))
        if count > 0:
            counter[key] = count
        else:
            del counter[key]
    return counter


def _plus(left, right):
    return left + right


def _minus(left, right):
    return left - right


def _counts_within(inner, outer, strictly):
    if not (isinstance(inner, Counter) and isinstance(outer, Counter)):
        return NotImplemented
    return all(inner[key] <= outer[key] for key in {**inner, **outer}) and not (strictly and inner == outer)


def _count_into(counter, source, sign):
    # The plain dict is quicker, unless a subclass wants to see each change.
    table = _plain(counter) if _type(counter) is Counter else counter
    if _lookup(_type(source), "__matches_mapping__") is True:
        for key, count in source.items():
            table[key] = table.get(key, 0) - count if sign < 0 else count + table[key] if key in table else count
    elif source is not None:
        for key in source:
            table[key] = table.get(key, 0) + sign


@static
class Counter(dict):
    __construct__ = _new_then_init

    def __init__(self, iterable=None, /, **kwargs):
        self.update(iterable, **kwargs)

    def __missing__(self, key):
        return 0

    def __delitem__(self, key):
        dict.pop(self, key, None)

    def __repr__(self):
        try:
            ordered = dict(self.most_common())
        except TypeError:
            ordered = dict(self)
        return f"{_type_name(self)}({ordered or ''})"

    def __eq__(self, other):
        if not isinstance(other, Counter):
            return dict.__eq__(self, other)
        return all(self[key] == other[key] for key in self) and all(self[key] == other[key] for key in other)

    def __ne__(self, other):
        return not self == other if isinstance(other, dict) else NotImplemented

    def __lt__(self, other):
        return _counts_within(self, other, True)

    def __le__(self, other):
        return _counts_within(self, other, False)

    def __gt__(self, other):
        return _counts_within(other, self, True)

    def __ge__(self, other):
        return _counts_within(other, self, False)

    def __add__(self, other):
        return _combine_counts(self, other, _plus)

    def __sub__(self, other):
        return _combine_counts(self, other, _minus)

    def __or__(self, other):
        return _combine_counts(self, other, max)

    def __and__(self, other):
        return _combine_counts(self, other, min)

    def __iadd__(self, other):
        return _combine_in_place(self, other, _plus)

    def __isub__(self, other):
        return _combine_in_place(self, other, _minus)

    def __ior__(self, other):
        return _combine_in_place(self, other, max)

    def __iand__(self, other):
        return _combine_in_place(self, other, min)

    def __pos__(self):
        return _combine_counts(self, Counter(), _plus)

    def __neg__(self):
        return _combine_counts(Counter(), self, _minus)

    @classmethod
    def fromkeys(cls, iterable, v=None):
        raise NotImplementedError("Counter.fromkeys() is undefined.  Use Counter(iterable) instead.")

    def update(self, iterable=None, /, **kwargs):
        _count_into(self, iterable, 1)
        _count_into(self, kwargs or None, 1)

    def subtract(self, iterable=None, /, **kwargs):
        _count_into(self, iterable, -1)
        _count_into(self, kwargs or None, -1)

    def total(self):
        return sum(self.values())

    def most_common(self, n=None):
        ordered = _sorted_by(list(self.items()), list(self.values()), True)
        return ordered if n is None else ordered[: max(n, 0)]

    def elements(self):
        return (key for key, count in self.items() for _ in range(count))

    def copy(self):
        return _type(self)(self)
