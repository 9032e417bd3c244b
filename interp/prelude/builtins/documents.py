"""The documents of a policy. The methods of `dict` and `list` themselves refuse to change these two classes."""


@native("policy::state")
def _policy(): ...


@native("policy::data")
def _policy_data(module): ...


@native("policy::input")
def _policy_input(module):
    raise AttributeError("runtime.input exists only during an evaluation, so read it inside a function")


def _policy_undefined(module):
    state = _policy()
    if state.undefined is None:
        state.undefined = _allocate(UndefinedType)
    return state.undefined


def _refuse_change(self, /, *args):
    raise TypeError("a document is read-only")


def _thawed(self, memo=None):
    """A deep copy that can be changed."""
    if _type(self) is ReadOnlyDict:
        return {key: _thawed(value) for key, value in self.items()}
    return [_thawed(item) for item in self] if _type(self) is ReadOnlyList else self


class ReadOnlyDict(dict):
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __setattr__ = _refuse_change
    __setitem__ = _refuse_change
    __delitem__ = _refuse_change
    __deepcopy__ = _thawed

    def __copy__(self):
        return self.copy()


class ReadOnlyList(list):
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __setattr__ = _refuse_change
    __setitem__ = _refuse_change
    __delitem__ = _refuse_change
    __deepcopy__ = _thawed

    def __copy__(self):
        return self.copy()


def _refuse_listing(self, /, *args):
    raise TypeError("data that the host serves lazily can only be looked up by key")


class LazyDict:
    """A part of `data` for which the host function `fetch` gives the members that are not `known`."""

    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __setattr__ = _refuse_change
    __delattr__ = _refuse_change
    __setitem__ = _refuse_change
    __delitem__ = _refuse_change
    __iter__ = _refuse_listing
    __len__ = _refuse_listing
    __eq__ = _refuse_listing
    __hash__ = None
    keys = _refuse_listing
    values = _refuse_listing
    items = _refuse_listing

    def __repr__(self):
        return "<lazy data>"

    def get(self, key, default=None, /):
        if key in self.known:
            return self.known[key]
        if not isinstance(key, str):
            return default
        state = _policy()
        if state.fetched is None:
            state.fetched = {}
        fetched = state.fetched
        place = (self.fetch, _plain(key))
        if place not in fetched:
            fetched[place] = self.fetch(key)
        return default if fetched[place] is None else fetched[place]

    def __contains__(self, key, /):
        return key in self.known or self.get(key) is not None

    def __getitem__(self, key, /):
        if key not in self:
            raise KeyError(key)
        return self.get(key)


class UndefinedType:
    __unlisted__ = True
    __final_class__ = True
    __new__ = _cannot_create
    __setattr__ = _refuse_change

    def __bool__(self):
        return False

    def __repr__(self):
        return "UNDEFINED"

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self


def _is_key_of_data(name):
    data = _policy().data
    return name in data.known if _type(data) is LazyDict else _type(data) is ReadOnlyDict and name in data


def _rule_value(function):
    """`outcomes` has, for each rule, None while it is being computed, and then its value and its error."""
    state = _policy()
    outcomes = state.outcomes
    if outcomes is None:
        outcomes = state.outcomes = {}
    if function in outcomes:
        if outcomes[function] is None:
            names = [rule.__name__ for rule in outcomes if outcomes[rule] is None]
            start = [rule for rule in outcomes if outcomes[rule] is None].index(function)
            raise RuntimeError("cycle of rules: " + " -> ".join([*names[start:], function.__name__]))
        state.hits += 1
        value, error = outcomes[function]
        if error is not None:
            raise error
        return value
    state.computed += 1
    outcomes[function] = None
    try:
        value = function()
    except BaseException as error:
        if _ends_run(error) or isinstance(error, RecursionError):
            # A guard's trap says nothing about the rule.
            del outcomes[function]
            raise
        if not (state.lenient and isinstance(error, (TypeError, LookupError, ArithmeticError))):
            outcomes[function] = (None, error)
            raise
        value = _policy_undefined(None)
    outcomes[function] = (value, None)
    return value
