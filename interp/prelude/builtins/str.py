"""The methods of `str`."""


def _exact_key(key, complaint):
    """An int or a slice with no `__index__` left to call. `complaint` has a `%` for the type of any other key."""
    if _type(key) is slice:
        return slice(_optional_index(key.start), _optional_index(key.stop), _optional_index(key.step))
    if _lookup(_type(key), "__index__") is _missing:
        raise TypeError(complaint.replace("%", _type_name(key)))
    return _index(key)


class str:
    __hash__ = _text_hash

    @native("text::case::casefold", effect="none")
    def casefold(self, /): ...

    @native("text::case::isdecimal", effect="none", result="bool")
    def isdecimal(self, /): ...

    @native("text::case::isnumeric", effect="none", result="bool")
    def isnumeric(self, /): ...

    @native("text::case::isprintable", effect="none", result="bool")
    def isprintable(self, /): ...

    @native("text::case::isidentifier", effect="none", result="bool")
    def isidentifier(self, /): ...

    def __add__(self, other, /):
        return _plain(self) + _plain(other) if isinstance(other, str) else NotImplemented

    def __contains__(self, sub, /):
        return sub in _plain(self)

    def __getitem__(self, key, /):
        return _plain(self)[_exact_key(key, "string indices must be integers, not '%'")]

    @native("text::case::translate", effect="none")
    def translate(self, table, /):
        pieces = []
        for character in _plain(self):
            try:
                new = table.get(ord(character), character) if _type(table) is dict else table[ord(character)]
            except LookupError:
                new = character
            if isinstance(new, str):
                pieces.append(new)
            elif isinstance(new, int):
                if not 0 <= new < 0x110000:
                    raise ValueError("character mapping must be in range(0x110000)")
                pieces.append(chr(new))
            elif new is not None:
                raise TypeError("character mapping must return integer, None or str")
        return "".join(pieces)

    @staticmethod
    def maketrans(x, y=_missing, z="", /):
        table = {}
        if y is _missing:
            if not isinstance(x, dict):
                raise TypeError("if you give only one argument to maketrans it must be a dict")
            for key in x:
                if not isinstance(key, (str, int)):
                    raise TypeError("keys in translate table must be strings or integers")
                if isinstance(key, str) and len(key) != 1:
                    raise ValueError("string keys in translate table must be of length 1")
                table[ord(key) if isinstance(key, str) else key] = x[key]
            return table
        if not (isinstance(x, str) and isinstance(y, str) and isinstance(z, str)):
            raise TypeError("maketrans() arguments must be strings if there is a second argument")
        if len(x) != len(y):
            raise ValueError("the first two maketrans arguments must have equal length")
        for position in range(len(x)):
            table[ord(x[position])] = ord(y[position])
        for character in z:
            table[ord(character)] = None
        return table
