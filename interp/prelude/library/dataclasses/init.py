@native("symbols")
def _symbols(names): ...


@native("set_fields")
def _set_fields(instance, symbols, values, names, is_frozen):
    assign = object.__setattr__ if is_frozen else setattr
    for name, value in zip(names, values):
        assign(instance, name, value)


@native("get_fields")
def _get_fields(instance, symbols, names):
    return (*[getattr(instance, name) for name in names],)


def _is_required(each):
    return each.default is MISSING and each.default_factory is MISSING


def _plural(count, noun):
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _complaint(parameters, most, args, kwargs):
    """What is wrong with a call of `__init__`, in the order in which a function would notice."""
    names = [each.name for each in parameters]
    for name in kwargs:
        if name not in names:
            return f"got an unexpected keyword argument '{name}'"
        if name in names[: min(most, len(args))]:
            return f"got multiple values for argument '{name}'"
    if len(args) > most:
        fewest = len([each for each in parameters[:most] if _is_required(each)])
        takes = _plural(most + 1, "positional argument")
        given, by_keyword = len(args) + 1, len([name for name in names[most:] if name in kwargs])
        if by_keyword:
            given = f"{given} positional arguments (and {_plural(by_keyword, 'keyword-only argument')})"
        return f"takes {f'from {fewest + 1} to ' if fewest < most else ''}{takes} but {given} were given"
    for kind, group in (("positional", parameters[len(args) : most]), ("keyword-only", parameters[most:])):
        lacking = [repr(each.name) for each in group if _is_required(each) and each.name not in kwargs]
        if lacking:
            listed = " and ".join(lacking) if len(lacking) < 3 else f"{', '.join(lacking[:-1])}, and {lacking[-1]}"
            return f"missing {_plural(len(lacking), f'required {kind} argument')}: {listed}"


def _compiled(cls, chosen, fresh=None, store=None, finishes=False):
    """What the compiler offers, if it is for just these fields. `compiler/src/codegen/dataclasses.rs` describes it."""
    make = _get_field(cls, "__plain_methods__")
    if make is not _missing:
        made = make(fresh, store, finishes)
        if _describe_function(made[0])[4][1:] == (*[each.name for each in chosen],):
            return made
    return None, None, 0


def _compiled_init(cls, stored, store, has_post_init):
    fresh = [each.default_factory for each in stored]
    init, _, tested = _compiled(cls, stored, fresh, store, has_post_init)
    needed = sum([1 << place for place, factory in enumerate(fresh) if factory is not MISSING])
    if init is None or needed & ~tested or any([each.kw_only for each in stored]):
        return None
    defaults = [each.default if each.default_factory is MISSING else fresh for each in stored if not _is_required(each)]
    init.__defaults__ = (*defaults,) or None
    return init


def _make_init(cls, all_fields, is_frozen):
    declared = [each for each in all_fields.values() if each.init and each._kind != "ClassVar"]
    parameters = [each for each in declared if not each.kw_only]
    for earlier, each in zip(parameters, parameters[1:]):
        if _is_required(each) and not _is_required(earlier):
            raise TypeError(f"non-default argument {each.name!r} follows default argument")
    most = len(parameters)
    parameters += [each for each in declared if each.kw_only]
    stored = [each for each in all_fields.values() if each._kind == "field" and (each.init or not _is_required(each))]
    has_post_init = hasattr(cls, "__post_init__")
    names = (*[each.name for each in stored],)
    symbols = _symbols(names)
    store = (lambda self, values: _set_fields(self, symbols, values, names, True)) if is_frozen else None
    if parameters == stored and (init := _compiled_init(cls, stored, store, has_post_init)):
        return init

    # Values are gathered for the parameters, then for the fields that only have a default.
    gathered = parameters + [each for each in stored if not each.init]
    sources = [(each.name if each.init else None, each.default, each.default_factory) for each in gathered]
    order = None if gathered == stored else [gathered.index(each) for each in stored]
    init_only = [gathered.index(each) for each in declared if each._kind == "InitVar"]
    count = len(gathered)

    def refuse(args, kwargs):
        return TypeError(f"{cls.__qualname__}.__init__() {_complaint(parameters, most, args, kwargs)}")

    def gather(args, kwargs):
        values, used = [*args], 0
        for name, default, factory in sources[len(args) :]:
            if name in kwargs:
                default = kwargs[name]
                used += 1
            elif factory is not MISSING:
                default = factory()
            elif default is MISSING:
                raise refuse(args, kwargs)
            values.append(default)
        if used != len(kwargs) or len(args) > most:
            raise refuse(args, kwargs)
        return values

    def __init__(self, /, *args, **kwargs):
        values = args if len(args) == count == most and not kwargs else gather(args, kwargs)
        _set_fields(self, symbols, values if order is None else [values[place] for place in order], names, is_frozen)
        if init_only and has_post_init:
            self.__post_init__(*[values[place] for place in init_only])
        elif has_post_init:
            self.__post_init__()

    return __init__
