"""`set` and `frozenset`. Both keep insertion order."""


@native("sets::members")
def _members(value):
    """The plain set or frozenset; TypeError for anything else."""
    ...


@native("sets::empty")
def _empty_set(cls): ...


@native("sets::select")
def _select_members(result, source, other, wanted):
    """Adds to `result`, and returns it, those of `source` whose being in `other` is as wanted."""
    for member in source:
        if (member in other) is wanted:
            _store(result, member, None)
    return result


@native("sets::all_members")
def _all_members(source, other, wanted):
    """Whether every member's being in `other` is as wanted."""
    for member in source:
        if (member in other) is not wanted:
            return False
    return True


@native("sets::is_any_set")
def _is_set(value): ...


def _as_set(iterable):
    return _plain(iterable) if _is_set(iterable) else set(iterable)


def _find_member(members, member):
    """A set stands for the frozenset that it equals."""
    if isinstance(member, set) and _lookup(_type(member), "__hash__") is None:
        member = frozenset(member)
    return _find(members, member)


@native("sets::contains")
def _set_contains(self, member, /):
    return _find_member(_plain(self), member) is not None


def _set_copy(self):
    return _copy_table(_members(self))


def _set_union(self, /, *others):
    result = _set_copy(self)
    for other in others:
        _set_update(result, other)
    return result


def _set_intersection(self, /, *others):
    result = _members(self)
    for other in others:
        other = _as_set(other)
        small, large = (result, other) if len(result) < len(other) else (other, result)
        result = _select_members(_empty_set(_type(result)), small, large, True)
    return result if others else _copy_table(result)


def _set_difference(self, /, *others):
    result = _members(self)
    for other in others:
        result = _select_members(_empty_set(_type(result)), result, _as_set(other), False)
    return result if others else _copy_table(result)


def _set_symmetric_difference(self, other, /):
    other = _as_set(other)
    return _select_members(_set_difference(self, other), other, _plain(self), False)


def _set_issubset(self, other, /):
    return _set_le(self, _as_set(other))


def _set_issuperset(self, other, /):
    return _all_members(other, _members(self), True)


def _set_isdisjoint(self, other, /):
    members = _members(self)
    if _is_set(other) and len(members) < len(_plain(other)):
        return _all_members(members, _plain(other), False)
    return _all_members(other, members, False)


@native("sets::is_within")
def _is_within(inner, outer, fewest_extra):
    if not (_is_set(inner) and _is_set(outer)):
        return NotImplemented
    inner = _plain(inner)
    outer = _plain(outer)
    return len(inner) + fewest_extra <= len(outer) and _all_members(inner, outer, True)


def _set_eq(self, other, /):
    if _is_set(other) and _plain_len(self) != _plain_len(other):
        return False
    return _is_within(self, other, 0)


def _set_ne(self, other, /):
    return not _set_eq(self, other) if _is_set(other) else NotImplemented


def _set_lt(self, other, /):
    return _is_within(self, other, 1)


def _set_le(self, other, /):
    return _is_within(self, other, 0)


def _set_gt(self, other, /):
    return _is_within(other, self, 1)


def _set_ge(self, other, /):
    return _is_within(other, self, 0)


@native("sets::union")
def _set_or(self, other, /):
    return _set_union(self, other) if _is_set(other) else NotImplemented


def _set_ror(self, other, /):
    return _set_union(other, self) if _is_set(other) else NotImplemented


@native("sets::intersection")
def _set_and(self, other, /):
    return _set_intersection(self, other) if _is_set(other) else NotImplemented


def _set_rand(self, other, /):
    return _set_intersection(other, self) if _is_set(other) else NotImplemented


@native("sets::difference")
def _set_sub(self, other, /):
    return _set_difference(self, other) if _is_set(other) else NotImplemented


def _set_rsub(self, other, /):
    return _set_difference(other, self) if _is_set(other) else NotImplemented


@native("sets::symmetric_difference")
def _set_xor(self, other, /):
    return _set_symmetric_difference(self, other) if _is_set(other) else NotImplemented


def _set_rxor(self, other, /):
    return _set_symmetric_difference(other, self) if _is_set(other) else NotImplemented


def _change_set(members, change, other):
    if not _is_set(other):
        return NotImplemented
    change(members, other)
    return members


@members_of(set, frozenset)
class _Set:
    __iter__ = _iterate_plain
    __len__ = _plain_len
    __contains__ = _set_contains
    __eq__ = _set_eq
    __ne__ = _set_ne
    __lt__ = _set_lt
    __le__ = _set_le
    __gt__ = _set_gt
    __ge__ = _set_ge
    __or__ = _set_or
    __ror__ = _set_ror
    __and__ = _set_and
    __rand__ = _set_rand
    __sub__ = _set_sub
    __rsub__ = _set_rsub
    __xor__ = _set_xor
    __rxor__ = _set_rxor
    union = _set_union
    intersection = _set_intersection
    difference = _set_difference
    symmetric_difference = _set_symmetric_difference
    issubset = _set_issubset
    issuperset = _set_issuperset
    isdisjoint = _set_isdisjoint


class set:
    __hash__ = None
    copy = _set_copy

    @staticmethod
    @native("sets::construct", effect="tables")
    def __construct__(cls, iterable=_missing, /):
        return {member for member in iterable}

    def __new__(cls, /, *args, **kwargs):
        return _wrap(cls, set())

    def __init__(self, iterable=_missing, /):
        set.clear(self)
        if iterable is not _missing:
            _set_update(_plain(self), iterable)

    def __ior__(self, other, /):
        return _change_set(self, set.update, other)

    def __iand__(self, other, /):
        return _change_set(self, set.intersection_update, other)

    def __isub__(self, other, /):
        return _change_set(self, set.difference_update, other)

    def __ixor__(self, other, /):
        return _change_set(self, set.symmetric_difference_update, other)

    @native("sets::add", effect="tables", result="none", intrinsic="method.set_add")
    def add(self, member, /):
        _store_hashed(_plain(self), member, None, hash(member))

    @native("sets::discard", effect="tables", result="none")
    def discard(self, member, /):
        place = _find_member(_plain(self), member)
        if place is not None:
            _remove_at(_plain(self), place)

    @native("sets::remove", effect="tables")
    def remove(self, member, /):
        place = _find_member(_plain(self), member)
        if place is None:
            raise KeyError(member)
        _remove_at(_plain(self), place)

    @native("sets::pop", effect="tables")
    def pop(self): ...

    def clear(self):
        _clear_table(_unwrap(self, set))

    def update(self, /, *others):
        members = _unwrap(self, set)
        for other in others:
            _set_update(members, other)

    def intersection_update(self, /, *others):
        common = _set_intersection(self, *others)
        set.clear(self)
        _set_update(_plain(self), common)

    def difference_update(self, /, *others):
        members = _unwrap(self, set)
        for other in others:
            for member in list(members) if other is self else other:
                members.discard(member)

    def symmetric_difference_update(self, other, /):
        members = _unwrap(self, set)
        for member in list(_as_set(other)):
            if member in members:
                members.remove(member)
            else:
                members.add(member)


class frozenset:
    @facts(makes="set")
    def __new__(cls, iterable=_missing, /):
        if _type(iterable) is frozenset:
            return _wrap(cls, iterable)
        members = _empty_set(frozenset)
        if iterable is not _missing:
            _set_update(members, iterable)
        return _wrap(cls, members)

    def __hash__(self):
        return hash(_unwrap(self, frozenset))

    def copy(self):
        return _unwrap(self, frozenset)
