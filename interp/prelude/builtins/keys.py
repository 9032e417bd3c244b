"""Keys with their own `__hash__` and `__eq__`, in exact dicts and sets."""


@native("keys::candidates")
def _candidates(table, hashed): ...


@native("keys::only_candidate", effect="none")
def _only_candidate(table, hashed): ...


@native("keys::key_at", effect="none")
def _key_at(table, place): ...


@native("keys::value_at", effect="none")
def _value_at(table, place): ...


@native("keys::set_value_at")
def _set_value_at(table, place, value): ...


@native("keys::remove_at")
def _remove_at(table, place): ...


@native("keys::append")
def _append_key(table, hashed, key, value): ...


def _find_hashed(table, key, hashed):
    place = _only_candidate(table, hashed)
    if place is None:
        return None
    if place is not _missing:
        candidate = _key_at(table, place)
        size = len(table)
        equal = candidate is key or candidate == key
        if equal is not True and equal is not False:
            equal = _truth(equal)
        if len(table) == size and _key_at(table, place) is candidate:
            return place if equal else None
    return _find_among_several(table, key, hashed)


def _find_among_several(table, key, hashed):
    while True:
        found = _candidates(table, hashed)
        size = len(table)
        for position in range(0, len(found), 2):
            place = found[position]
            candidate = found[position + 1]
            equal = candidate is key or _truth(candidate == key)
            if len(table) != size or _key_at(table, place) is not candidate:
                break  # The comparison changed the table: start again.
            if equal:
                return place
        else:
            return None


@native("keys::find")
def _find(table, key):
    """The key's place, or None."""
    return _find_hashed(table, key, hash(key))


@native("keys::store")
def _store(table, key, value):
    _store_hashed(table, key, value, hash(key))


def _own_key_item(table, key, hasher):
    """`table[key]`, given the key's `__hash__`. This and the next two spare the Rust halves, which would fall back."""
    place = _find_hashed(table, key, _as_hash(hasher(key)))
    if place is None:
        raise KeyError(key)
    return _value_at(table, place)


def _own_key_in(table, key, wanted, hasher):
    return (_find_hashed(table, key, _as_hash(hasher(key))) is not None) is wanted


def _own_key_store(table, key, value, hasher):
    _store_hashed(table, key, value, _as_hash(hasher(key)))


def _store_hashed(table, key, value, hashed):
    place = _find_hashed(table, key, hashed)
    if place is None:
        _append_key(table, hashed, key, value)
    else:
        _set_value_at(table, place, value)


def _build_dict(flat):
    built = {}
    for position in range(0, len(flat), 2):
        _store(built, flat[position], flat[position + 1])
    return built
