"""The rarer parts of `enum`, which imports them when they are first asked for."""

from enum import Flag, ReprEnum, StrEnum, auto
from types import DynamicClassAttribute


class FlagBoundary(StrEnum):
    __module__ = "enum"
    STRICT = auto()
    CONFORM = auto()
    EJECT = auto()
    KEEP = auto()


class EnumCheck(StrEnum):
    __module__ = "enum"
    CONTINUOUS = "no skipped integer values"
    NAMED_FLAGS = "multi-flag aliases may not contain unnamed flags"
    UNIQUE = "one name per value"


STRICT, CONFORM, EJECT, KEEP = FlagBoundary
CONTINUOUS, NAMED_FLAGS, UNIQUE = EnumCheck


class property(DynamicClassAttribute):
    __module__ = "enum"
    _shares_name_ = True

    def __get__(self, instance, owner=None):
        if instance is not None:
            return self.fget(instance)
        if self._name not in owner._member_map_:
            raise AttributeError(f"{owner!r} has no attribute {self._name!r}")
        return owner._member_map_[self._name]


def _check_unique(cls):
    aliases = [f"{name} -> {found._name_}" for name, found in cls._member_map_.items() if name != found._name_]
    if aliases:
        raise ValueError(f"aliases found in {cls!r}: {', '.join(aliases)}")


def _check_continuous(cls):
    values, is_flag = {found._value_ for found in cls}, issubclass(cls, Flag)
    if len(values) < 2:
        return
    low, high = min(values), max(values)
    wanted = [1 << bit for bit in range(low.bit_length(), high.bit_length())] if is_flag else range(low, high)
    missing = [str(value) for value in wanted if value not in values]
    if missing:
        kind = "flag" if is_flag else "enum"
        raise ValueError(f"invalid {kind} {cls.__name__!r}: missing values {', '.join(missing)}"[:256])


def _check_named(cls):
    named, names, bits = sum([flag._value_ for flag in cls]), [], 0
    for name, flag in cls._member_map_.items():
        if flag._value_ > 0 and flag._value_ & ~named:
            names.append(name)
            bits |= flag._value_ & ~named
    if names:
        who = f"aliases {', '.join(names[:-1])} and {names[-1]} are" if names[1:] else f"alias {names[0]} is"
        what = "value" if bits.bit_count() == 1 else "combined values of"
        advice = "[use enum.show_flag_values(value) for details]"
        raise ValueError(f"invalid Flag {cls.__name__!r}: {who} missing {what} {bits:#x} {advice}")


def verify(*checks):
    def decorate(cls):
        for check in checks:
            {UNIQUE: _check_unique, CONTINUOUS: _check_continuous, NAMED_FLAGS: _check_named}[check](cls)
        return cls

    return decorate


def _global_repr(self):
    module = _type(self).__module__.rpartition(".")[2]
    if self._name_ is None:
        return f"{module}.{_type_name(self)}({self._value_!r})"
    return "|".join([name if name[0].isdigit() else f"{module}.{name}" for name in self._name_.split("|")])


def _global_str(self):
    return f"{_type_name(self)}({self._value_!r})" if self._name_ is None else self._name_


def global_enum(cls, update_str=False):
    cls.__repr__ = _global_repr
    if update_str or not issubclass(cls, ReprEnum):
        cls.__str__ = _global_str
    _program_module(cls.__module__).__dict__.update(cls._member_map_)
    return cls
