"""The methods of `str`."""


def _exact_key(key, complaint):
    """An int or a slice with no `__index__` left to call. `complaint` has a `%` for the type of any other key."""
    if _type(key) is slice:
        return slice(_optional_index(key.start), _optional_index(key.stop), _optional_index(key.step))
    if _lookup(_type(key), "__index__") is _missing:
        raise TypeError(complaint.replace("%", _type_name(key)))
    return _index(key)


class str:
    __len__ = _text_len
    __hash__ = _text_hash
    __eq__ = _text_eq
    __ne__ = _text_ne
    __lt__ = _text_lt
    __le__ = _text_le
    __gt__ = _text_gt
    __ge__ = _text_ge
    __mul__ = _text_mul
    __rmul__ = _text_mul
    __iter__ = _iterate_plain
    find = _text_find
    rfind = _text_rfind
    index = _text_index
    rindex = _text_rindex
    count = _text_count
    startswith = _text_startswith
    endswith = _text_endswith
    replace = _text_replace
    split = _text_split
    rsplit = _text_rsplit
    splitlines = _text_splitlines
    partition = _text_partition
    rpartition = _text_rpartition
    strip = _text_strip
    lstrip = _text_lstrip
    rstrip = _text_rstrip
    join = _text_join
    lower = _text_lower
    upper = _text_upper
    swapcase = _text_swapcase
    capitalize = _text_capitalize
    title = _text_title
    isalpha = _text_isalpha
    isalnum = _text_isalnum
    isdigit = _text_isdigit
    isspace = _text_isspace
    isascii = _text_isascii
    islower = _text_islower
    isupper = _text_isupper
    istitle = _text_istitle
    center = _text_center
    ljust = _text_ljust
    rjust = _text_rjust
    zfill = _text_zfill
    expandtabs = _text_expandtabs
    removeprefix = _text_removeprefix
    removesuffix = _text_removesuffix

    @native("builtins::text::case::casefold")
    def casefold(self, /): ...

    @native("builtins::text::case::isdecimal")
    def isdecimal(self, /): ...

    @native("builtins::text::case::isnumeric")
    def isnumeric(self, /): ...

    @native("builtins::text::case::isprintable")
    def isprintable(self, /): ...

    @native("builtins::text::case::isidentifier")
    def isidentifier(self, /): ...

    def __add__(self, other, /):
        return _plain(self) + _plain(other) if isinstance(other, str) else NotImplemented

    def __contains__(self, sub, /):
        return sub in _plain(self)

    def __getitem__(self, key, /):
        return _plain(self)[_exact_key(key, "string indices must be integers, not '%'")]

    @native("builtins::text::case::translate")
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
