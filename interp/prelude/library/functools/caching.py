"""Remembering results."""


def _cache_key(args, kwargs, typed):
    """Only `_cache_key` itself, which no script can pass, parts the keywords from the rest."""
    key = (*args, _cache_key, *kwargs.items()) if kwargs else args
    return (*key, *[_type(value) for value in (*args, *kwargs.values())]) if typed else key


def _cache_info(*numbers):
    from collections import namedtuple

    state = _library_state()
    if "CacheInfo" not in state:
        state["CacheInfo"] = namedtuple("CacheInfo", ("hits", "misses", "maxsize", "currsize"), module="functools")
    return state["CacheInfo"](*numbers)


def _cached(compute, maxsize, typed):
    # The least recently used result comes first.
    results = {}
    hits = misses = 0

    def wrapper(*args, **kwargs):
        nonlocal hits, misses
        if kwargs or typed:
            key = _cache_key(args, kwargs, typed)
        elif len(args) == 1 and (_type(args[0]) is int or _type(args[0]) is str):
            key = args[0]
        else:
            key = args
        result = results if maxsize == 0 else results.get(key, results)
        if result is not results:
            hits += 1
            if maxsize is not None:
                results[key] = results.pop(key)
            return result
        misses += 1
        result = compute(*args, **kwargs)
        if maxsize != 0:
            results[key] = result
        if maxsize and len(results) > maxsize:
            for oldest in results:
                del results[oldest]
                break
        return result

    def cache_clear():
        nonlocal hits, misses
        hits = misses = 0
        results.clear()

    update_wrapper(wrapper, compute)
    wrapper.cache_clear = cache_clear
    wrapper.cache_info = lambda: _cache_info(hits, misses, maxsize, len(results))
    wrapper.cache_parameters = lambda: {"maxsize": maxsize, "typed": typed}
    return wrapper


def lru_cache(maxsize=128, typed=False):
    if isinstance(maxsize, int):
        maxsize = max(maxsize, 0)
    elif callable(maxsize):
        return _cached(maxsize, 128, typed)
    elif maxsize is not None:
        raise TypeError("Expected first argument to be an integer, a callable, or None")
    return lambda compute: _cached(compute, maxsize, typed)


def cache(compute, /):
    return _cached(compute, None, False)


@static
class cached_property:
    __class_getitem__ = _alias_of

    def __init__(self, func):
        self.func = func
        self.attrname = None
        self.__doc__ = getattr(func, "__doc__", None)

    def __set_name__(self, owner, name):
        if self.attrname is not None and self.attrname != name:
            names = f"{self.attrname!r} and {name!r}"
            raise TypeError(f"Cannot assign the same cached_property to two different names ({names}).")
        self.attrname = name

    def __get__(self, instance, owner=None):
        name = self.attrname
        if instance is None:
            return self
        if name is None:
            raise TypeError("Cannot use cached_property instance without calling __set_name__ on it.")
        if not hasattr(instance, "__dict__"):
            raise TypeError(f"No '__dict__' attribute on {_type_name(instance)!r} instance to cache {name!r} property.")
        fields = instance.__dict__
        if name not in fields:
            fields[name] = self.func(instance)
        return fields[name]
