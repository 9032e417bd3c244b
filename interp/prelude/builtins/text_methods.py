"""The methods that str, bytes and bytearray share."""


def _optional_index(bound):
    return None if bound is None else _index(bound)


def _needle(self, sought):
    """What to search for, with no `__index__` left to call."""
    is_number = not isinstance(self, str) and _lookup(_type(sought), "__index__") is not _missing
    return _index(sought) if is_number else sought


@native("text::search::find", effect="none", result="int")
def _text_find(self, sub, start=None, end=None, /):
    return _text_find(self, _needle(self, sub), _optional_index(start), _optional_index(end))


@native("text::search::rfind", effect="none", result="int")
def _text_rfind(self, sub, start=None, end=None, /):
    return _text_rfind(self, _needle(self, sub), _optional_index(start), _optional_index(end))


@native("text::search::index", effect="none", result="int")
def _text_index(self, sub, start=None, end=None, /):
    return _text_index(self, _needle(self, sub), _optional_index(start), _optional_index(end))


@native("text::search::rindex", effect="none", result="int")
def _text_rindex(self, sub, start=None, end=None, /):
    return _text_rindex(self, _needle(self, sub), _optional_index(start), _optional_index(end))


@native("text::search::count", effect="none", result="int")
def _text_count(self, sub, start=None, end=None, /):
    return _text_count(self, _needle(self, sub), _optional_index(start), _optional_index(end))


@native("text::search::startswith", effect="none", result="bool")
def _text_startswith(self, prefix, start=None, end=None, /):
    return _text_startswith(self, prefix, _optional_index(start), _optional_index(end))


@native("text::search::endswith", effect="none", result="bool")
def _text_endswith(self, suffix, start=None, end=None, /):
    return _text_endswith(self, suffix, _optional_index(start), _optional_index(end))


@native("text::search::replace", effect="none")
def _text_replace(self, old, new, count=-1, /):
    return _text_replace(self, old, new, _index(count))


@native("text::split::split", effect="none", result="list")
def _text_split(self, sep=None, maxsplit=-1):
    return _text_split(self, sep, _index(maxsplit))


@native("text::split::rsplit", effect="none", result="list")
def _text_rsplit(self, sep=None, maxsplit=-1):
    return _text_rsplit(self, sep, _index(maxsplit))


@native("text::split::splitlines", effect="none", result="list")
def _text_splitlines(self, keepends=False):
    return _text_splitlines(self, _index(keepends))


@native("text::split::join", effect="none")
def _text_join(self, iterable, /):
    if not _is_iterable(iterable):
        raise TypeError("can only join an iterable")
    return _text_join(self, [*iterable])


@native("text::split::partition", effect="none", result="tuple")
def _text_partition(self, sep, /): ...


@native("text::split::rpartition", effect="none", result="tuple")
def _text_rpartition(self, sep, /): ...


@native("text::split::strip", effect="none")
def _text_strip(self, chars=None, /): ...


@native("text::split::lstrip", effect="none")
def _text_lstrip(self, chars=None, /): ...


@native("text::split::rstrip", effect="none")
def _text_rstrip(self, chars=None, /): ...


@native("text::case::lower", effect="none")
def _text_lower(self, /): ...


@native("text::case::upper", effect="none")
def _text_upper(self, /): ...


@native("text::case::swapcase", effect="none")
def _text_swapcase(self, /): ...


@native("text::case::capitalize", effect="none")
def _text_capitalize(self, /): ...


@native("text::case::title", effect="none")
def _text_title(self, /): ...


@native("text::case::isalpha", effect="none", result="bool", intrinsic="character.isalpha")
def _text_isalpha(self, /): ...


@native("text::case::isalnum", effect="none", result="bool", intrinsic="character.isalnum")
def _text_isalnum(self, /): ...


@native("text::case::isdigit", effect="none", result="bool", intrinsic="character.isdigit")
def _text_isdigit(self, /): ...


@native("text::case::isspace", effect="none", result="bool", intrinsic="character.isspace")
def _text_isspace(self, /): ...


@native("text::case::isascii", effect="none", result="bool")
def _text_isascii(self, /): ...


@native("text::case::islower", effect="none", result="bool", intrinsic="character.islower")
def _text_islower(self, /): ...


@native("text::case::isupper", effect="none", result="bool", intrinsic="character.isupper")
def _text_isupper(self, /): ...


@native("text::case::istitle", effect="none", result="bool")
def _text_istitle(self, /): ...


def _like(self, text):
    """An ASCII str, in the family of `self`."""
    return text if isinstance(self, str) else text.encode()


@native("text::split::pad", effect="none")
def _padded(self, before, after, fill):
    text = _plain(self)
    if fill is _missing:
        fill = _like(text, " ")
    elif _type(text) is not str:
        if not isinstance(fill, (bytes, bytearray)) or len(fill) != 1:
            raise TypeError(f"the fill must be a byte string of length 1, not {_type_name(fill)}")
    elif not isinstance(fill, str):
        raise TypeError(f"The fill character must be a unicode character, not {_type_name(fill)}")
    elif len(fill) != 1:
        raise TypeError("The fill character must be exactly one character long")
    fill = _plain(fill)
    return text[:0] + fill * before + text + fill * after


def _text_ljust(self, width, fillchar=_missing, /):
    return _padded(self, 0, _index(width) - _text_len(self), fillchar)


def _text_rjust(self, width, fillchar=_missing, /):
    return _padded(self, _index(width) - _text_len(self), 0, fillchar)


def _text_center(self, width, fillchar=_missing, /):
    width = _index(width)
    room = width - _text_len(self)
    before = room // 2 + (room & width & 1)
    return _padded(self, before, room - before, fillchar)


def _text_zfill(self, width, /):
    text = _plain(self)
    zeros = _index(width) - len(text)
    if text and text[0] in _like(text, "+-"):
        return text[:1] + _padded(text[1:], zeros, 0, _like(text, "0"))
    return _padded(text, zeros, 0, _like(text, "0"))


def _text_expandtabs(self, /, tabsize=8):
    tabsize = _index(tabsize)
    tab, space, line_feed, carriage_return = [_like(self, character) for character in "\t \n\r"]
    pieces = []
    column = 0
    for piece in _text_split(self, tab):
        if pieces and tabsize > 0:
            pieces.append(space * (tabsize - column % tabsize))
        pieces.append(piece)
        column = len(piece) - 1 - max(piece.rfind(line_feed), piece.rfind(carriage_return))
    return pieces[0][:0].join(pieces)


def _affix(self, affix, method):
    if not isinstance(self, str):
        return _contents(affix)
    if not isinstance(affix, str):
        raise TypeError(f"{method}() argument must be str, not {_type_name(affix)}")
    return _plain(affix)


def _text_removeprefix(self, prefix, /):
    prefix = _affix(self, prefix, "removeprefix")
    return _plain(self)[len(prefix) if _text_startswith(self, prefix) else 0 :]


def _text_removesuffix(self, suffix, /):
    suffix = _affix(self, suffix, "removesuffix")
    return _plain(self)[: -len(suffix) if suffix and _text_endswith(self, suffix) else None]


def _text_len(self, /):
    return len(_plain(self))


def _text_hash(self, /):
    return hash(_plain(self))


def _text_mul(self, count, /):
    if not isinstance(count, int) and _lookup(_type(count), "__index__") is _missing:
        return NotImplemented
    return _plain(self) * _index(count) if isinstance(self, str) else _repeat_bytes(self, _index(count))


def _is_comparable_text(self, other):
    return isinstance(other, str if isinstance(self, str) else (bytes, bytearray))


def _text_eq(self, other, /):
    return _plain(self) == _plain(other) if _is_comparable_text(self, other) else NotImplemented


def _text_ne(self, other, /):
    return _plain(self) != _plain(other) if _is_comparable_text(self, other) else NotImplemented


def _text_lt(self, other, /):
    return _plain(self) < _plain(other) if _is_comparable_text(self, other) else NotImplemented


def _text_le(self, other, /):
    return _plain(self) <= _plain(other) if _is_comparable_text(self, other) else NotImplemented


def _text_gt(self, other, /):
    return _plain(self) > _plain(other) if _is_comparable_text(self, other) else NotImplemented


def _text_ge(self, other, /):
    return _plain(self) >= _plain(other) if _is_comparable_text(self, other) else NotImplemented


@members_of(str, bytes, bytearray)
class _Text:
    __len__ = _text_len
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
