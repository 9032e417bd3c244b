"""Writing JSON. The runtime does it alone for plain data with unsorted keys."""


@native("encode::encode")
def _encode_plain(value, item_separator, key_separator, indent, ascii_only, allow_nan):
    """The text, or None if the data is not plain."""
    return None


class JSONEncoder:
    __module__ = "json.encoder"
    item_separator = ", "
    key_separator = ": "

    def __init__(
        self,
        *,
        skipkeys=False,
        ensure_ascii=True,
        check_circular=True,
        allow_nan=True,
        sort_keys=False,
        indent=None,
        separators=None,
        default=None,
    ):
        self.skipkeys = skipkeys
        self.ensure_ascii = ensure_ascii
        self.check_circular = check_circular
        self.allow_nan = allow_nan
        self.sort_keys = sort_keys
        self.indent = indent
        if separators is not None:
            self.item_separator, self.key_separator = separators
        elif indent is not None:
            self.item_separator = ","
        if default is not None:
            self.default = default

    def default(self, o):
        raise TypeError(f"Object of type {_type_name(o)} is not JSON serializable")

    def encode(self, o):
        return "".join(self.iterencode(o))

    def iterencode(self, o, _one_shot=False):
        indent = self.indent
        if indent is not None and not isinstance(indent, str):
            indent = " " * indent
        text = None if self.sort_keys else self._plain(o, indent)
        if text is None:
            pieces = []
            self._write(pieces, o, "" if indent is None else "\n", indent or "", set())
            text = "".join(pieces)
        return iter((text,))

    def _plain(self, value, indent):
        ascii_only = _truth(self.ensure_ascii)
        return _encode_plain(value, self.item_separator, self.key_separator, indent, ascii_only, _truth(self.allow_nan))

    def _scalar(self, value):
        """The text of a str, a number, a bool or None. None for anything else."""
        if value is not None and not isinstance(value, (str, int, float)):
            return None
        return self._plain(_plain(value), None) or int.__repr__(value)

    def _members(self, mapping):
        """Each value, with the text that goes before it."""
        members = []
        for key, value in sorted(mapping.items()) if self.sort_keys else mapping.items():
            text = self._scalar(key)
            if text is not None:
                members.append(((text if isinstance(key, str) else f'"{text}"') + self.key_separator, value))
            elif not self.skipkeys:
                raise TypeError(f"keys must be str, int, float, bool or None, not {_type_name(key)}")
        return members

    def _write(self, pieces, value, margin, indent, active):
        text = self._scalar(value)
        if text is not None:
            pieces.append(text)
            return
        if self.check_circular and id(value) in active:
            raise ValueError("Circular reference detected")
        active.add(id(value))
        if isinstance(value, (list, tuple, dict)):
            is_dict = isinstance(value, dict)
            inner = before = margin + indent
            separator = self.item_separator + inner
            pieces.append("{" if is_dict else "[")
            for label, item in self._members(value) if is_dict else [("", item) for item in value]:
                pieces.append(before + label)
                self._write(pieces, item, inner, indent, active)
                before = separator
            pieces.append((margin if value else "") + ("}" if is_dict else "]"))
        else:
            self._write(pieces, self.default(value), margin, indent, active)
        active.discard(id(value))


def _encoder(cls, options):
    if cls is None:
        return JSONEncoder(**options)
    # A subclass's `__init__` may count on being given every option.
    usual = dict(skipkeys=False, ensure_ascii=True, check_circular=True, allow_nan=True, sort_keys=False)
    return cls(**{**usual, "indent": None, "separators": None, "default": None, **options})


def dumps(obj, *, cls=None, **options):
    if cls is None and not options and (text := _encode_plain(obj, ", ", ": ", None, True, True)):
        return text
    return _encoder(cls, options).encode(obj)


def dump(obj, fp, *, cls=None, **options):
    for text in _encoder(cls, options).iterencode(obj):
        fp.write(text)
