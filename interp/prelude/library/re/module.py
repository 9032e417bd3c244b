"""Regular expressions: the functions, flags and error of the module."""

_CACHED_PATTERNS = 64
_FLAG_NAMES = ("", "IGNORECASE", "LOCALE", "MULTILINE", "DOTALL", "UNICODE", "VERBOSE", "", "ASCII")


class error(Exception):
    def __init__(self, msg, pattern=None, pos=None):
        self.msg = msg
        self.pattern = pattern
        self.pos = pos
        self.lineno = self.colno = None
        if pattern is not None and pos is not None:
            line_feed = _like(pattern, "\n")
            self.lineno = pattern.count(line_feed, 0, pos) + 1
            self.colno = pos - pattern.rfind(line_feed, 0, pos)
            msg = f"{msg} at position {pos}"
            if line_feed in pattern:
                msg = f"{msg} (line {self.lineno}, column {self.colno})"
        self.args = (msg,)


class RegexFlag(int):
    def __or__(self, other):
        return RegexFlag(_plain(self) | _plain(other))

    def __and__(self, other):
        return RegexFlag(_plain(self) & _plain(other))

    __ror__ = __or__
    __rand__ = __and__

    def __repr__(self):
        names = [f"re.{name}" for bit, name in enumerate(_FLAG_NAMES) if name and self >> bit & 1]
        return "|".join(names) or "re.NOFLAG"

    def __contains__(self, other):
        return self & other == other

    @property
    def name(self):
        return repr(self).replace("re.", "")

    @property
    def value(self):
        return _plain(self)


NOFLAG = RegexFlag(0)
I = IGNORECASE = RegexFlag(_IGNORECASE)  # noqa: E741
L = LOCALE = RegexFlag(_LOCALE)
M = MULTILINE = RegexFlag(_MULTILINE)
S = DOTALL = RegexFlag(_DOTALL)
U = UNICODE = RegexFlag(_UNICODE)
X = VERBOSE = RegexFlag(_VERBOSE)
A = ASCII = RegexFlag(_ASCII)

_cache = {}


def compile(pattern, flags=0):
    flags = _index(flags)
    if _type(pattern) is Pattern:
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern
    key = (pattern, flags) if flags or _type(pattern) is not str else pattern
    compiled = _cache.get(key)
    if compiled is None:
        if not isinstance(pattern, (str, bytes)):
            raise TypeError("first argument must be string or compiled pattern")
        if len(_cache) >= _CACHED_PATTERNS:
            del _cache[next(iter(_cache))]
        compiled = _cache[key] = Pattern(pattern, flags)
    return compiled


def purge():
    _cache.clear()


def search(pattern, string, flags=0):
    return compile(pattern, flags).search(string)


def match(pattern, string, flags=0):
    return compile(pattern, flags).match(string)


def fullmatch(pattern, string, flags=0):
    return compile(pattern, flags).fullmatch(string)


def findall(pattern, string, flags=0):
    return compile(pattern, flags).findall(string)


def finditer(pattern, string, flags=0):
    return compile(pattern, flags).finditer(string)


def split(pattern, string, maxsplit=0, flags=0):
    return compile(pattern, flags).split(string, maxsplit)


def sub(pattern, repl, string, count=0, flags=0):
    return compile(pattern, flags).subn(repl, string, count)[0]


def subn(pattern, repl, string, count=0, flags=0):
    return compile(pattern, flags).subn(repl, string, count)


def escape(pattern):
    if not isinstance(pattern, str):
        return _encode_narrow(escape(_decode_latin1(pattern)), 255)
    special = "\\.^$*+?{}[]()|-&~# \t\n\r\v\f"
    return "".join(["\\" + character if character in special else character for character in pattern])
