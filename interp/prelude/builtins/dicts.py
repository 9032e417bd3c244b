"""`dict` and its views."""


@native("tables::copy")
def _copy_table(table): ...


@native("tables::clear")
def _clear_table(table): ...


@native("tables::place_count")
def _place_count(table):
    """One more than the place of the last key."""
    ...


@native("dicts::update")
def _update_dict(table, source):
    if hasattr(source, "keys"):
        for key in list(source.keys()):
            _store(table, key, source[key])
        return
    position = 0
    for pair in source:
        if _type(pair) is not tuple:
            if not _is_iterable(pair):
                raise TypeError(f"cannot convert dictionary update sequence element #{position} to a sequence")
            pair = list(pair)
        if len(pair) != 2:
            raise ValueError(f"dictionary update sequence element #{position} has length {len(pair)}; 2 is required")
        _store(table, pair[0], pair[1])
        position += 1


def _walk_back(table, size, place, pick):
    while place > 0:
        if len(table) != size:
            raise RuntimeError("dictionary changed size during iteration")
        place -= 1
        key = _key_at(table, place)
        if key is not _missing:
            yield key if pick == 0 else _value_at(table, place) if pick == 1 else (key, _value_at(table, place))


def _reversed_table(table, pick, cls):
    """`pick` is 0 for keys, 1 for values and 2 for items."""
    return _disguise(_walk_back(table, len(table), _place_count(table), pick), cls)


class dict:
    __matches_mapping__ = True
    __hash__ = None
    __iter__ = _iterate_plain
    __len__ = _plain_len

    @staticmethod
    @native("dicts::construct", effect="tables")
    def __construct__(cls, source=_missing, /, **kwargs):
        table = {}
        _update_dict(table, source)
        _update_dict(table, kwargs)
        return table

    def __new__(cls, /, *args, **kwargs):
        return _wrap(cls, {})

    def update(self, source=_missing, /, **kwargs):
        table = _unwrap_to_change(self, dict)
        if source is not _missing:
            _update_dict(table, source)
        if kwargs:
            _update_dict(table, kwargs)

    __init__ = update

    @classmethod
    def fromkeys(cls, iterable, value=None, /):
        made = cls()
        for key in iterable:
            made[key] = value
        return made

    @native("dicts::get_item", effect="tables")
    def __getitem__(self, key, /):
        value = dict.get(self, key, _missing)
        if value is not _missing:
            return value
        supply = _special(self, "__missing__")
        if supply is _missing:
            raise KeyError(key)
        return supply(key)

    @native("dicts::set_item", effect="tables", result="none")
    def __setitem__(self, key, value, /):
        _store(_plain(self), key, value)

    def __delitem__(self, key, /):
        dict.pop(self, key)

    @native("dicts::contains", effect="tables", result="bool")
    def __contains__(self, key, /):
        return _find_hashed(_plain(self), key, hash(key)) is not None

    def __reversed__(self):
        return _reversed_table(_unwrap(self, dict), 0, dict_reversekeyiterator)

    def __eq__(self, other, /):
        table = _unwrap(self, dict)
        other = _plain(other)
        if _type(other) is not dict:
            return NotImplemented
        if len(table) != len(other):
            return False
        for key, value in table.items():
            match = other.get(key, _missing)
            if match is _missing or not (value is match or value == match):
                return False
        return True

    def __ne__(self, other, /):
        equal = dict.__eq__(self, other)
        return equal if equal is NotImplemented else not equal

    def __or__(self, other, /):
        if not isinstance(other, dict):
            return NotImplemented
        merged = dict.copy(self)
        _update_dict(merged, other)
        return merged

    def __ror__(self, other, /):
        return dict.__or__(other, _unwrap(self, dict)) if isinstance(other, dict) else NotImplemented

    def __ior__(self, other, /):
        _update_dict(_unwrap_to_change(self, dict), other)
        return self

    @native("dicts::get", effect="none", intrinsic="method.dict_get", closed="dict_get")
    def get(self, key, default=None, /):
        table = _plain(self)
        place = _find_hashed(table, key, hash(key))
        return default if place is None else _value_at(table, place)

    @native("dicts::set_default", effect="tables", intrinsic="method.dict_setdefault")
    def setdefault(self, key, default=None, /):
        table = _plain(self)
        hashed = hash(key)
        place = _find_hashed(table, key, hashed)
        if place is not None:
            return _value_at(table, place)
        _append_key(table, hashed, key, default)
        return default

    @native("dicts::pop", effect="tables")
    def pop(self, key, default=_missing, /):
        table = _plain(self)
        place = _find_hashed(table, key, hash(key))
        if place is not None:
            return _remove_at(table, place)
        if default is _missing:
            raise KeyError(key)
        return default

    def popitem(self):
        table = _unwrap_to_change(self, dict)
        if not table:
            raise KeyError("popitem(): dictionary is empty")
        last = _place_count(table) - 1
        return _key_at(table, last), _remove_at(table, last)

    def clear(self):
        _clear_table(_unwrap_to_change(self, dict))

    def copy(self):
        return _copy_table(_unwrap(self, dict))

    @native("dicts::keys", effect="none", makes="dict_keys")
    def keys(self): ...

    @native("dicts::values", effect="none", intrinsic="method.dict_values", makes="dict_values")
    def values(self): ...

    @native("dicts::items", effect="none", intrinsic="method.dict_items", makes="dict_items")
    def items(self): ...


class dict_reversekeyiterator(iterator):
    __unlisted__ = True


class dict_reversevalueiterator(iterator):
    __unlisted__ = True


class dict_reverseitemiterator(iterator):
    __unlisted__ = True


def _all_in(members, container):
    for member in members:
        if member not in container:
            return False
    return True


def _compare_view(view, other, lengths_fit, view_is_inner):
    if not isinstance(other, (set, frozenset, _SetView)):
        return NotImplemented
    if not _order_holds(lengths_fit, len(view), len(other)):
        return False
    return _all_in(view, other) if view_is_inner else _all_in(other, view)


class _SetView:
    """What the views of keys and of items share."""

    __hash__ = None
    __iter__ = _iterate_plain
    __len__ = _plain_len

    def __eq__(self, other, /):
        within = _compare_view(self, other, 3, True)
        return len(self) == len(other) if within is True else within

    def __lt__(self, other, /):
        return _compare_view(self, other, 2, True)

    def __le__(self, other, /):
        return _compare_view(self, other, 3, True)

    def __gt__(self, other, /):
        return _compare_view(self, other, 4, False)

    def __ge__(self, other, /):
        return _compare_view(self, other, 5, False)

    def __and__(self, other, /):
        if isinstance(other, (set, frozenset, _SetView)) and len(self) <= len(other):
            return {member for member in self if member in other}
        return {member for member in other if member in self}

    __rand__ = __and__

    def __or__(self, other, /):
        return set(self).union(other)

    def __ror__(self, other, /):
        return set(other).union(self)

    def __sub__(self, other, /):
        return set(self).difference(other)

    def __rsub__(self, other, /):
        return set(other).difference(self)

    def __xor__(self, other, /):
        return set(self).symmetric_difference(other)

    __rxor__ = __xor__

    def isdisjoint(self, other, /):
        return not any(member in self for member in other)


class dict_keys(_SetView):
    __unlisted__ = True
    __final_class__ = True

    def __contains__(self, key, /):
        return key in _part(self, 0)

    def __reversed__(self):
        return _reversed_table(_part(self, 0), 0, dict_reversekeyiterator)


class dict_items(_SetView):
    __unlisted__ = True
    __final_class__ = True

    def __contains__(self, pair, /):
        pair = _plain(pair)
        if _type(pair) is not tuple or len(pair) != 2:
            return False
        value = _part(self, 0).get(pair[0], _missing)
        return value is not _missing and (value is pair[1] or _truth(value == pair[1]))

    def __reversed__(self):
        return _reversed_table(_part(self, 0), 2, dict_reverseitemiterator)


class dict_values:
    __unlisted__ = True
    __final_class__ = True
    __iter__ = _iterate_plain
    __len__ = _plain_len

    def __reversed__(self):
        return _reversed_table(_part(self, 0), 1, dict_reversevalueiterator)


@members_of(dict_keys, dict_values, dict_items)
class _View:
    @property
    def mapping(self):
        return mappingproxy(_part(self, 0))
