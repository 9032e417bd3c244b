"""The iterator protocol, unpacking, and the built-in iterators."""


def _is_iterable(obj):
    method = _lookup(_type(obj), "__iter__")
    return method is not None and (method is not _missing or _lookup(_type(obj), "__getitem__") is not _missing)


def _by_index(sequence):
    index = 0
    while True:
        try:
            item = sequence[index]
        except (IndexError, StopIteration):
            return
        yield item
        index += 1


def _until(produce, sentinel):
    while True:
        try:
            item = produce()
        except StopIteration:
            return
        if item is sentinel or item == sentinel:
            return
        yield item


@native("generators::iter", effect="none", intrinsic="function.iter")
def iter(iterable, sentinel=_missing, /):
    if sentinel is not _missing:
        if _lookup(_type(iterable), "__call__") is _missing:
            raise TypeError("iter(v, w): v must be callable")
        return _disguise(_until(iterable, sentinel), callable_iterator)
    if not _is_iterable(iterable):
        raise TypeError(f"'{_type_name(iterable)}' object is not iterable")
    method = _special(iterable, "__iter__")
    if method is _missing:
        return _disguise(_by_index(iterable), iterator)
    made = method()
    if _lookup(_type(made), "__next__") is _missing:
        raise TypeError(f"iter() returned non-iterator of type '{_type_name(made)}'")
    return made


@native("generators::next", intrinsic="generator.next")
def next(source, default=_missing, /):
    if _type(source) is generator and default is not _missing:
        for item in source:
            return item
        return default
    method = _required(source, "__next__", "'%' object is not an iterator")
    if default is _missing:
        return method()
    try:
        return method()
    except StopIteration:
        return default


@native("generators::disguise", intrinsic="generator.disguise")
def _disguise(source, cls): ...


@native("generators::next_builtin")
def _next_builtin(self): ...


def _itself(self):
    return self


def _iterate_plain(self):
    return iter(_plain(self))


def _items_left(self):
    """`ops/iterate.rs` describes the three parts. A generator in disguise has none, and can't tell."""
    parts = _iterator_parts(self)
    if parts is None:
        return NotImplemented
    source, position, step = parts
    if source is None:
        return 0
    if _type(source) is int:
        return len(range(source, position, step))
    if _type(source) is str:
        return len(source.encode()[position:].decode())
    if isinstance(source, (dict, set, frozenset)):
        return len([None for place in range(position, _place_count(source)) if _key_at(source, place) is not _missing])
    if _type(self) is reversed or _type(self) is list_reverseiterator:
        return position if position <= len(source) else 0
    return max(len(source) - position, 0)


@native("adapters::parts")
def _iterator_parts(source): ...


class iterator:
    __unlisted__ = True
    __new__ = _cannot_create
    __iter__ = _itself
    __next__ = _next_builtin
    __length_hint__ = _items_left


class callable_iterator(iterator):
    __unlisted__ = True


class list_iterator(iterator):
    __unlisted__ = True


class tuple_iterator(iterator):
    __unlisted__ = True


class str_iterator(iterator):
    __unlisted__ = True


class bytes_iterator(iterator):
    __unlisted__ = True


class range_iterator(iterator):
    __unlisted__ = True


class set_iterator(iterator):
    __unlisted__ = True


class dict_keyiterator(iterator):
    __unlisted__ = True


class dict_valueiterator(iterator):
    __unlisted__ = True


class dict_itemiterator(iterator):
    __unlisted__ = True


@native("sequences::list_to_tuple")
def _list_to_tuple(items): ...


def _to_unpack(iterable):
    if not _is_iterable(iterable):
        raise TypeError(f"cannot unpack non-iterable {_type_name(iterable)} object")
    return iterable


@native("lists::unpack")
def _unpack(iterable, count):
    items = []
    for item in _to_unpack(iterable):
        if len(items) == count:
            raise ValueError(f"too many values to unpack (expected {count})")
        items.append(item)
    if len(items) < count:
        raise ValueError(f"not enough values to unpack (expected {count}, got {len(items)})")
    return items


def _unpack_exact(iterable, count):
    return _list_to_tuple(_unpack(iterable, count))


@native("lists::unpack_star")
def _unpack_star(iterable, before, after):
    items = [*_to_unpack(iterable)]
    end = len(items) - after
    if end < before:
        raise ValueError(f"not enough values to unpack (expected at least {before + after}, got {len(items)})")
    return items[:before] + [items[before:end]] + items[end:]


@native("lists::extend")
def _list_extend(items, iterable):
    if not _is_iterable(iterable):
        raise TypeError(f"Value after * must be an iterable, not {_type_name(iterable)}")
    for item in iterable:
        items.append(item)


@native("sets::update")
def _set_update(members, iterable):
    for member in iterable:
        _store(members, member, None)


def _keys_of(mapping):
    if _type(mapping) is dict:
        return mapping
    return mapping.keys() if hasattr(mapping, "keys") else None


@native("dicts::merge")
def _dict_update(target, mapping):
    keys = _keys_of(mapping)
    if keys is None:
        raise TypeError(f"'{_type_name(mapping)}' object is not a mapping")
    for key in keys:
        target[key] = mapping[key]


def _called_name(callee):
    name = getattr(callee, "__qualname__", None)
    if name is None:
        return f"{_type_name(callee)} object"
    module = getattr(callee, "__module__", "builtins")
    return f"{name}()" if module == "builtins" else f"{module}.{name}()"


@native("operators::only_star", intrinsic="function.only_star")
def _only_star(iterable, callee):
    if not _is_iterable(iterable):
        raise TypeError(f"{_called_name(callee)} argument after * must be an iterable, not {_type_name(iterable)}")
    return [*iterable]


@native("dicts::merge_keywords", intrinsic="function.merge_keywords")
def _merge_keywords(keywords, mapping, callee):
    keys = _keys_of(mapping)
    if keys is None:
        raise TypeError(f"{_called_name(callee)} argument after ** must be a mapping, not {_type_name(mapping)}")
    for key in keys:
        if key in keywords:
            raise TypeError(f"{_called_name(callee)} got multiple values for keyword argument '{key}'")
        keywords[key] = mapping[key]
