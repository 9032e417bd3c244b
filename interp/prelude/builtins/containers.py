class list:
    __matches_sequence__ = True
    __iter__ = _iterate_plain

    @native("builtins::sequences::append")
    def append(self, item, /): ...


class tuple:
    __matches_sequence__ = True
    __iter__ = _iterate_plain


class range:
    __matches_sequence__ = True
    __final_class__ = True
    __iter__ = _iterate_plain

    @native("builtins::sequences::range_new")
    def __new__(cls, first, second=_missing, step=1, /):
        return range(_index(first), second if second is _missing else _index(second), _index(step))


class slice:
    __final_class__ = True


class dict:
    __matches_mapping__ = True


class set:
    pass


class frozenset:
    pass
