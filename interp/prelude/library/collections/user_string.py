"""`UserString`."""


def _text_of(other):
    return other.data if isinstance(other, UserString) else other


def _ask_text(method, args, kwargs):
    return method(*[_text_of(arg) for arg in args], **kwargs)


@static
class UserString:
    __class_getitem__ = _alias_of
    __matches_sequence__ = True

    def __init__(self, seq):
        self.data = seq if isinstance(seq, str) else str(_text_of(seq))

    def __str__(self):
        return str(self.data)

    def __repr__(self):
        return repr(self.data)

    def __int__(self):
        return int(self.data)

    def __float__(self):
        return float(self.data)

    def __hash__(self):
        return hash(self.data)

    def __len__(self):
        return len(self.data)

    def __iter__(self):
        return _by_index(self)

    def __reversed__(self):
        return (self[index] for index in range(len(self) - 1, -1, -1))

    def __contains__(self, char):
        return _text_of(char) in self.data

    def __getitem__(self, index):
        return _type(self)(self.data[index])

    def __eq__(self, other):
        return self.data == _text_of(other)

    def __lt__(self, other):
        return self.data < _text_of(other)

    def __le__(self, other):
        return self.data <= _text_of(other)

    def __gt__(self, other):
        return self.data > _text_of(other)

    def __ge__(self, other):
        return self.data >= _text_of(other)

    def __add__(self, other):
        return _type(self)(self.data + str(_text_of(other)))

    def __radd__(self, other):
        return _type(self)(str(other) + self.data)

    def __mul__(self, times):
        return _type(self)(self.data * times)

    __rmul__ = __mul__

    def __mod__(self, args):
        return _type(self)(self.data % args)

    def __rmod__(self, template):
        return _type(self)(str(template) % self)

    @staticmethod
    def maketrans(*args):
        return str.maketrans(*args)

    def format(self, /, *args, **kwargs):
        return self.data.format(*args, **kwargs)

    def capitalize(self):
        return _type(self)(self.data.capitalize())

    def casefold(self):
        return _type(self)(self.data.casefold())

    def center(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.center, args, kwargs))

    def count(self, *args, **kwargs):
        return _ask_text(self.data.count, args, kwargs)

    def encode(self, *args, **kwargs):
        return _ask_text(self.data.encode, args, kwargs)

    def endswith(self, *args, **kwargs):
        return _ask_text(self.data.endswith, args, kwargs)

    def expandtabs(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.expandtabs, args, kwargs))

    def find(self, *args, **kwargs):
        return _ask_text(self.data.find, args, kwargs)

    def format_map(self, *args, **kwargs):
        return _ask_text(self.data.format_map, args, kwargs)

    def index(self, *args, **kwargs):
        return _ask_text(self.data.index, args, kwargs)

    def isalnum(self):
        return self.data.isalnum()

    def isalpha(self):
        return self.data.isalpha()

    def isascii(self):
        return self.data.isascii()

    def isdecimal(self):
        return self.data.isdecimal()

    def isdigit(self):
        return self.data.isdigit()

    def isidentifier(self):
        return self.data.isidentifier()

    def islower(self):
        return self.data.islower()

    def isnumeric(self):
        return self.data.isnumeric()

    def isprintable(self):
        return self.data.isprintable()

    def isspace(self):
        return self.data.isspace()

    def istitle(self):
        return self.data.istitle()

    def isupper(self):
        return self.data.isupper()

    def join(self, *args, **kwargs):
        return _ask_text(self.data.join, args, kwargs)

    def ljust(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.ljust, args, kwargs))

    def lower(self):
        return _type(self)(self.data.lower())

    def lstrip(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.lstrip, args, kwargs))

    def partition(self, *args, **kwargs):
        return _ask_text(self.data.partition, args, kwargs)

    def removeprefix(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.removeprefix, args, kwargs))

    def removesuffix(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.removesuffix, args, kwargs))

    def replace(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.replace, args, kwargs))

    def rfind(self, *args, **kwargs):
        return _ask_text(self.data.rfind, args, kwargs)

    def rindex(self, *args, **kwargs):
        return _ask_text(self.data.rindex, args, kwargs)

    def rjust(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.rjust, args, kwargs))

    def rpartition(self, *args, **kwargs):
        return _ask_text(self.data.rpartition, args, kwargs)

    def rsplit(self, *args, **kwargs):
        return _ask_text(self.data.rsplit, args, kwargs)

    def rstrip(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.rstrip, args, kwargs))

    def split(self, *args, **kwargs):
        return _ask_text(self.data.split, args, kwargs)

    def splitlines(self, *args, **kwargs):
        return _ask_text(self.data.splitlines, args, kwargs)

    def startswith(self, *args, **kwargs):
        return _ask_text(self.data.startswith, args, kwargs)

    def strip(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.strip, args, kwargs))

    def swapcase(self):
        return _type(self)(self.data.swapcase())

    def title(self):
        return _type(self)(self.data.title())

    def translate(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.translate, args, kwargs))

    def upper(self):
        return _type(self)(self.data.upper())

    def zfill(self, *args, **kwargs):
        return _type(self)(_ask_text(self.data.zfill, args, kwargs))
