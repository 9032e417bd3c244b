class _Annotation:
    """Works out an annotation that is in a string. With no compiler here, it knows only what types are written with."""

    def __init__(self, text, scopes):
        self.text, self.rest, self.scopes = text, text.strip(), scopes

    def refusal(self):
        return NotImplementedError(f"an annotation in a string must be a plain type expression, not {self.text!r}")

    def skip(self, count):
        skipped, self.rest = self.rest[:count], self.rest[count:].lstrip()
        return skipped

    def takes(self, token):
        return self.rest.startswith(token) and self.skip(len(token))

    def word(self):
        end = 0
        while end < len(self.rest) and ("_" + self.rest[end]).isidentifier():
            end += 1
        if not end:
            raise self.refusal()
        return self.skip(end)

    def listed(self, closer):
        """The values up to the closer, and whether there is just one, with no comma."""
        items = []
        while not self.takes(closer):
            items.append(self.union())
            if not self.takes(","):
                if not self.takes(closer):
                    raise self.refusal()
                return items, len(items) == 1
        return items, False

    def atom(self):
        if self.takes("..."):
            return ...
        if self.takes("["):
            return self.listed("]")[0]
        if self.takes("("):
            return self.grouped(")")
        if self.rest[:1] in ("'", '"'):
            literal = self.skip(self.rest.find(self.rest[0], 1) + 1)
            if not literal or "\\" in literal:
                raise self.refusal()
            return literal[1:-1]
        name = (self.takes("-") or "") + self.word()
        if not name.isidentifier():
            if (number := _parse_int(name, 0)) is None:
                raise self.refusal()
            return number
        for scope in ({"None": None, "True": True, "False": False}, *self.scopes, _builtins_module().__dict__):
            if name in scope:
                return scope[name]
        raise NameError(f"name '{name}' is not defined", name=name)

    def grouped(self, closer):
        items, is_lone = self.listed(closer)
        return items[0] if is_lone else (*items,)

    def primary(self):
        value = self.atom()
        while token := self.takes(".") or self.takes("["):
            if token == "." and not self.rest[:1].isidentifier():
                raise self.refusal()
            value = getattr(value, self.word()) if token == "." else value[self.grouped("]")]
        return value

    def union(self):
        value = self.primary()
        while self.takes("|"):
            value |= self.primary()
        return value

    def whole(self):
        value = self.union()
        if self.rest:
            raise self.refusal()
        return value


def _resolved(hint, scopes, include_extras, under_way):
    """`under_way` has the strings that led here, since an alias may name itself."""
    if isinstance(hint, (str, ForwardRef)):
        text = hint if isinstance(hint, str) else hint.__forward_arg__
        if text in under_way:
            return _as_type(hint)
        return _resolved(_Annotation(text, scopes).whole(), scopes, include_extras, (*under_way, text))
    if _type(hint) is list:
        return [_resolved(item, scopes, include_extras, under_way) for item in hint]
    origin, args = get_origin(hint), get_args(hint)
    if not args or origin is Literal:
        return _as_type(hint)
    if origin is Annotated or origin is Required or origin is NotRequired:
        inner = _resolved(args[0], scopes, include_extras, under_way)
        return origin[(inner, *args[1:])] if include_extras else inner
    args = [arg if arg is None else _resolved(arg, scopes, include_extras, under_way) for arg in args]
    if origin is UnionType:
        for arg in args[1:]:
            args[0] |= arg
        return args[0]
    return (hint._form if _type(hint) is _GenericAlias else origin)[(*args,)]


def get_type_hints(obj, globalns=None, localns=None, include_extras=False):
    hints, is_class = {}, _inherits(obj, object)
    for owner in obj.__mro__[::-1] if is_class else (obj,):
        written = _own_text(owner, "__annotations__", {}) if is_class else getattr(owner, "__annotations__", {})
        while _type(owner) is function and hasattr(owner, "__wrapped__"):
            owner = owner.__wrapped__
        outer = globalns or getattr(owner, "__globals__", None) or _globals_of(owner)
        scopes = (localns or {}, outer, owner.__dict__ if is_class else {})
        for name, hint in written.items():
            hints[name] = _resolved(hint, scopes, include_extras, ())
    return hints


def _globals_of(owner):
    found = owner if _type(owner) is module else _program_module(getattr(owner, "__module__", ""))
    return {} if found is None else found.__dict__
