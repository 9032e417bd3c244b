"""Shallow and deep copies."""


@static
class Error(Exception):
    pass


error = Error

_ATOMS = (
    NoneType, bool, int, float, str, bytes, range, type, function, builtin_function_or_method, ellipsis,
    NotImplementedType, property,
)  # fmt: skip


def _is_atom(obj):
    return _type(obj) in _ATOMS or isinstance(obj, type)


def _same(obj, memo):
    return obj


def _own_hook(obj, name):
    """A method that the object's class defines, and not just `object`."""
    return _missing if _lookup(_type(obj), name) is _lookup(object, name) else _special(obj, name)


def _set_state(twin, state):
    restore = _own_hook(twin, "__setstate__")
    if restore is not _missing:
        restore(state)
        return
    for fields in state if _type(state) is tuple else (state,):
        for name in fields or ():
            _set_field(twin, name, fields[name])


def _from_recipe(obj, recipe, duplicate, memo):
    """Follows what `__reduce__` returned."""
    if isinstance(recipe, str):
        return obj
    recipe = tuple(recipe)
    if not 2 <= len(recipe) <= 5:
        raise TypeError("__reduce__ must return a str, or from 2 to 5 items")
    make, args, state, items, pairs = (*recipe, None, None, None)[:5]
    twin = memo[id(obj)] = make(*[duplicate(arg, memo) for arg in args])
    if state is not None:
        _set_state(twin, duplicate(state, memo))
    for item in items or ():
        twin.append(duplicate(item, memo))
    for key, value in pairs or ():
        twin[duplicate(key, memo)] = duplicate(value, memo)
    return twin


def _fill(container, original, duplicate, memo):
    if _type(original) is dict:
        for key, value in original.items():
            container[duplicate(key, memo)] = duplicate(value, memo)
    elif _type(original) is set:
        container.update([duplicate(member, memo) for member in original])
    else:
        container.extend([duplicate(item, memo) for item in original])


def _blank_twin(obj, duplicate, memo):
    cls = _type(obj)
    plain = _plain(obj)
    new_args = _own_hook(obj, "__getnewargs_ex__")
    if new_args is not _missing:
        args, kwargs = duplicate(new_args(), memo)
        return cls.__new__(cls, *args, **kwargs)
    new_args = _own_hook(obj, "__getnewargs__")
    if new_args is not _missing:
        return cls.__new__(cls, *duplicate(new_args(), memo))
    if isinstance(obj, BaseException):
        return BaseException.__new__(cls, *duplicate(obj.args, memo))
    if plain is obj:
        if _is_builtin_class(cls) and (
            hasattr(cls, "__next__") or isinstance(obj, (module, _SetView, dict_values, coroutine))
        ):
            raise TypeError(f"cannot pickle '{cls.__name__}' object")
        return _allocate(cls) if _is_builtin_class(cls) else cls.__new__(cls)
    return _wrap(cls, _type(plain)() if _type(plain) in (list, dict, set, bytearray) else duplicate(plain, memo))


def _rebuild(obj, duplicate, memo):
    """A copy of an instance, whose parts go through `duplicate`."""
    reduce = _own_hook(obj, "__reduce_ex__")
    if reduce is not _missing:
        return _from_recipe(obj, reduce(4), duplicate, memo)
    reduce = _own_hook(obj, "__reduce__")
    if reduce is not _missing:
        return _from_recipe(obj, reduce(), duplicate, memo)
    twin = memo[id(obj)] = _blank_twin(obj, duplicate, memo)
    get_state = _own_hook(obj, "__getstate__")
    state = object.__getstate__(obj) if get_state is _missing else get_state()
    if state is not None:
        _set_state(twin, duplicate(state, memo))
    if _type(_plain(obj)) not in (list, dict, set, bytearray) or _plain(twin):
        return twin
    if isinstance(obj, list):
        for item in obj:
            twin.append(duplicate(item, memo))
    else:
        # A subclass of dict sees each item arrive, as one of list does.
        _fill(twin if isinstance(obj, dict) else _plain(twin), _plain(obj), duplicate, memo)
    return twin


def copy(x):
    cls = _type(x)
    if cls in (list, dict, set, bytearray):
        return x.copy()
    if _is_atom(x) or cls in (tuple, frozenset, slice, method):
        return x
    custom = _special(x, "__copy__")
    return _rebuild(x, _same, {}) if custom is _missing or custom is None else custom()


def deepcopy(x, memo=None):
    if _is_atom(x):
        return x
    if memo is None:
        memo = {}
    identity = id(x)
    if identity in memo:
        return memo[identity]
    # An id is unique only while its object lives.
    memo.setdefault(id(memo), []).append(x)
    cls = _type(x)
    if cls in (list, dict, set, bytearray):
        twin = memo[identity] = cls()
        _fill(twin, x, deepcopy, memo)
    elif cls is tuple or cls is frozenset:
        items = [deepcopy(item, memo) for item in x]
        is_unchanged = all(old is new for old, new in zip(x, items))
        # A cycle through it has made its copy already.
        twin = memo.get(identity, x if is_unchanged else cls(items))
    elif cls is slice:
        twin = slice(*deepcopy(_slice_parts(x), memo))
    elif cls is method:
        twin = _bind(x.__func__, deepcopy(x.__self__, memo))
    else:
        custom = getattr(x, "__deepcopy__", None)
        twin = _rebuild(x, deepcopy, memo) if custom is None else custom(memo)
    memo[identity] = twin
    return twin
