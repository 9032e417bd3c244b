"""Compiled patterns and their matches."""

# The matcher knows these numbers.
_ANCHORED = 1
_WHOLE = 2
_MUST_ADVANCE = 4


@native("search")
def _search(program, subject, start, end, mode):
    """None, or each group's start and end, and then the number of the group that closed last."""
    ...


def _parse_replacement(pattern, source):
    """A list of literal texts and the numbers of groups."""
    reader = _Reader(source)
    parts = []
    literal = ""
    while character := reader.take():
        if character != "\\":
            literal += character
            continue
        letter = reader.take_escaped()
        group = None
        if letter == "g":
            if not reader.take("<"):
                reader.fail("missing <")
            name = reader.take_name(">")
            length = len(name) + 1
            if not name.isdecimal() and not name.isidentifier():
                reader.fail(f"bad character in group name {name!r}", length)
            group = int(name) if name.isdecimal() else pattern._names.get(name)
            if group is None:
                raise IndexError(f"unknown group name {name!r}")
        elif letter in _DIGITS:
            code, group = reader.numbered(letter)
            length = len(f"{group}")
            literal += "" if code is None else chr(code)
        elif letter in "abfnrtv\\":
            literal += "\a\b\f\n\r\t\v\\"["abfnrtv\\".index(letter)]
        elif letter.isascii() and letter.isalpha():
            reader.fail(f"bad escape \\{letter}", 2)
        else:
            literal += "\\" + letter
        if group is not None:
            if group > pattern.groups:
                reader.fail(f"invalid group reference {group}", length)
            parts += (literal, group)
            literal = ""
    parts.append(literal)
    parts = [part for part in parts if part != ""]
    return [_encode_narrow(part, 255) if reader.is_bytes and _type(part) is str else part for part in parts]


def _expand(pieces, parts, subject, spans):
    for part in parts:
        pieces.append(subject[spans[2 * part] : spans[2 * part + 1]] if _type(part) is int else part)


def _groups(subject, spans, default):
    return [default if spans[at] < 0 else subject[spans[at] : spans[at + 1]] for at in range(2, len(spans) - 1, 2)]


class _Immutable:
    __class_getitem__ = classmethod(GenericAlias)

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self


class Pattern(_Immutable):
    def __init__(self, source, flags):
        compiler = _Compiler(source, flags)
        self._program = compiler.compile()
        self._family = bytes if compiler.is_bytes else str
        self._replacement = None, None
        self.pattern = source
        self.flags = compiler.flags
        self.groups = len(compiler.widths) - 1
        self._names = compiler.names

    @property
    def groupindex(self):
        return mappingproxy(self._names) if self._names else {}

    def __eq__(self, other):
        if _type(other) is not Pattern:
            return NotImplemented
        return self.pattern == other.pattern and self.flags == other.flags

    def __hash__(self):
        return hash(self.pattern) ^ self.flags

    def __repr__(self):
        flags = self.flags & ~_UNICODE
        return f"re.compile({self.pattern!r:.200}{f', {RegexFlag(flags)!r}' if flags else ''})"

    def _subject(self, string):
        """The exact str or bytes to search."""
        if _type(string) is self._family:
            return string
        if not isinstance(string, (str, bytes, bytearray, memoryview)):
            raise TypeError(f"expected string or bytes-like object, got '{_type_name(string)}'")
        if isinstance(string, str) == (self._family is str):
            return _plain(string) if self._family is str else _make_bytes(False, string)
        if self._family is str:
            raise TypeError("cannot use a string pattern on a bytes-like object")
        raise TypeError("cannot use a bytes pattern on a string-like object")

    def _first(self, string, start, end, mode):
        subject = self._subject(string)
        start = _clamp(start, subject)
        end = _clamp(end, subject)
        spans = _search(self._program, subject, start, end, mode)
        return spans and Match(self, string, subject, spans, start, end)

    def _all(self, subject, start, end, count=0):
        """Yields the spans of each match, or of the first `count`."""
        program = self._program
        mode = 0
        while count >= 0 and (spans := _search(program, subject, start, end, mode)):
            yield spans
            start = spans[1]
            mode = _MUST_ADVANCE if spans[0] == start else 0
            count -= (count > 0) + (count == 1)

    def search(self, string, pos=0, endpos=None):
        return self._first(string, pos, endpos, 0)

    def match(self, string, pos=0, endpos=None):
        return self._first(string, pos, endpos, _ANCHORED)

    def fullmatch(self, string, pos=0, endpos=None):
        return self._first(string, pos, endpos, _ANCHORED | _WHOLE)

    def finditer(self, string, pos=0, endpos=None):
        subject = self._subject(string)
        start = _clamp(pos, subject)
        end = _clamp(endpos, subject)
        matches = (Match(self, string, subject, spans, start, end) for spans in self._all(subject, start, end))
        return _disguise(matches, callable_iterator)

    def findall(self, string, pos=0, endpos=None):
        subject = self._subject(string)
        found = self._all(subject, _clamp(pos, subject), _clamp(endpos, subject))
        if self.groups > 1:
            return [tuple(_groups(subject, spans, subject[:0])) for spans in found]
        at = 2 * self.groups
        return [subject[spans[at] : spans[at + 1]] for spans in found]

    def split(self, string, maxsplit=0):
        subject = self._subject(string)
        pieces = []
        copied = 0
        for spans in self._all(subject, 0, len(subject), _index(maxsplit)):
            pieces.append(subject[copied : spans[0]])
            if self.groups:
                pieces += _groups(subject, spans, None)
            copied = spans[1]
        pieces.append(subject[copied:])
        return pieces

    def _parts(self, template):
        if not isinstance(template, (str, bytes, bytearray, memoryview)):
            raise TypeError(f"decoding to str: need a bytes-like object, {_type_name(template)} found")
        template = _plain(template) if isinstance(template, str) else _make_bytes(False, template)
        if ("\\" if _type(template) is str else b"\\") not in template:
            return (template,)
        if self._replacement[0] != template:
            self._replacement = template, _parse_replacement(self, template)
        return self._replacement[1]

    def subn(self, repl, string, count=0):
        subject = self._subject(string)
        parts = None if callable(repl) else self._parts(repl)
        pieces = []
        copied = made = 0
        for spans in self._all(subject, 0, len(subject), _index(count)):
            pieces.append(subject[copied : spans[0]])
            if parts is not None:
                _expand(pieces, parts, subject, spans)
            elif (piece := repl(Match(self, string, subject, spans, 0, len(subject)))) is not None:
                pieces.append(piece)
            copied = spans[1]
            made += 1
        pieces.append(subject[copied:])
        return subject[:0].join(pieces), made

    def sub(self, repl, string, count=0):
        return self.subn(repl, string, count)[0]


def _clamp(position, subject):
    if position is None:
        return len(subject)
    position = _index(position)
    return 0 if position < 0 else len(subject) if position > len(subject) else position


class Match(_Immutable):
    __iter__ = None

    def __init__(self, pattern, string, subject, spans, start, end):
        self._subject = subject
        self._spans = spans
        self.re = pattern
        self.string = string
        self.pos = start
        self.endpos = end

    def __repr__(self):
        return f"<re.Match object; span={self.span()}, match={self[0]!r:.50}>"

    def _place(self, group):
        """Where a group's start is among the spans."""
        if _type(group) is not int:
            group = _index(group) if hasattr(group, "__index__") else self.re._names.get(group, -1)
        if not 0 <= group <= self.re.groups:
            raise IndexError("no such group")
        return 2 * group

    def __getitem__(self, group):
        at = self._place(group)
        spans = self._spans
        return None if spans[at] < 0 else self._subject[spans[at] : spans[at + 1]]

    def group(self, first=0, /, *others):
        return (self[first], *[self[group] for group in others]) if others else self[first]

    def groups(self, default=None):
        return tuple(_groups(self._subject, self._spans, default))

    def groupdict(self, default=None):
        groups = self.groups(default)
        return {name: groups[number - 1] for name, number in self.re._names.items()}

    def start(self, group=0, /):
        return self._spans[self._place(group)]

    def end(self, group=0, /):
        return self._spans[self._place(group) + 1]

    def span(self, group=0, /):
        at = self._place(group)
        return self._spans[at : at + 2]

    def expand(self, template):
        pieces = []
        _expand(pieces, self.re._parts(template), self._subject, self._spans)
        return self._subject[:0].join(pieces)

    @property
    def regs(self):
        return tuple([self.span(group) for group in range(self.re.groups + 1)])

    @property
    def lastindex(self):
        return None if self._spans[-1] < 0 else self._spans[-1]

    @property
    def lastgroup(self):
        for name, number in self.re._names.items():
            if number == self._spans[-1]:
                return name
        return None
