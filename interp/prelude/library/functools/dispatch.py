"""Choosing a function by the class of its first argument."""


def _classes_in(annotation):
    """The class, or those of a union; None for anything else."""
    if isinstance(annotation, type):
        return (annotation,)
    members = getattr(annotation, "__args__", None)
    is_union = members and not isinstance(getattr(annotation, "__origin__", None), type)
    return members if is_union and all(isinstance(member, type) for member in members) else None


def _best_match(registry, cls):
    """The nearest ancestor, unless an abstract class that the MRO doesn't list is more specific."""
    best = next(ancestor for ancestor in cls.__mro__ if ancestor in registry)
    for candidate in registry:
        if candidate not in cls.__mro__ and issubclass(cls, candidate):  # noqa: SIM102
            if issubclass(candidate, best) or (not issubclass(best, candidate) and best in cls.__mro__):
                best = candidate
    return registry[best]


def singledispatch(func):
    registry = {object: func}

    def dispatch(cls):
        return registry[cls] if cls in registry else _best_match(registry, cls)

    def register(cls, func=None):
        classes = _classes_in(cls)
        if classes is None:
            hints = getattr(cls, "__annotations__", {})
            if any([isinstance(hint, str) for hint in hints.values()]):
                from typing import get_type_hints

                hints = get_type_hints(cls)
            annotations = [hint for name, hint in hints.items() if name != "return"]
            classes = _classes_in(_type(None) if annotations[0] is None else annotations[0]) if annotations else None
            if classes is None or func is not None:
                raise TypeError(
                    f"Invalid first argument to `register()`: {cls!r}. "
                    "Use either `@register(some_class)` or plain `@register` on an annotated function."
                )
            func = cls
        elif func is None:
            return lambda func: register(cls, func)
        for each in classes:
            registry[each] = func
        return func

    def wrapper(*args, **kwargs):
        if not args:
            raise TypeError(
                f"{getattr(func, '__name__', 'singledispatch function')} requires at least 1 positional argument"
            )
        return dispatch(args[0].__class__)(*args, **kwargs)

    update_wrapper(wrapper, func)
    wrapper.register = register
    wrapper.dispatch = dispatch
    wrapper.registry = registry
    return wrapper


@static
class singledispatchmethod:
    def __init__(self, func):
        self.dispatcher = singledispatch(func)
        self.func = func

    @property
    def __isabstractmethod__(self):
        return _is_abstract(self.func)

    def register(self, cls, method=None):
        return self.dispatcher.register(cls, method)

    def __get__(self, instance, owner=None):
        def method(*args, **kwargs):
            return _bound_to(self.dispatcher.dispatch(args[0].__class__), instance, owner)(*args, **kwargs)

        method.register = self.register
        return update_wrapper(method, self.func)
