def _all_bits(cls):
    bits = 0
    for flag in cls._member_map_.values():
        bits |= flag._value_
    return bits


def _bits_of(flag, other):
    """None if `other` can't be combined with the flag."""
    if isinstance(other, _type(flag)):
        return other._value_
    return _index(other) if isinstance(flag, int) and isinstance(other, int) else None


def _binary_text(bits, width):
    return f"0b{bits < 0:d} {bits % (1 << width):0{width}b}"


class Flag(Enum, boundary="strict"):
    @staticmethod
    def _generate_next_value_(name, start, count, last_values):
        return 1 << max(last_values).bit_length() if last_values else start

    @staticmethod
    def _is_listed_(value):
        return value > 0 and value & (value - 1) == 0

    @classmethod
    def _missing_(cls, value):
        if not isinstance(value, int):
            return None
        known = _all_bits(cls)
        span, boundary = 1 << known.bit_length(), cls._boundary_
        if boundary != "keep" and (not -span <= value < span or value % span & ~known):
            if boundary == "eject":
                return value
            if boundary == "conform":
                return cls(value & known)
            width = max(value.bit_length(), known.bit_length())
            given, allowed = _binary_text(value, width), _binary_text(known, width)
            raise ValueError(f"{cls!r} invalid value {value!r}\n    given {given}\n  allowed {allowed}")
        if value < 0:
            return cls(value + max(span, 1 << value.bit_length()) if boundary == "keep" else value + span)
        names = [flag._name_ for flag in cls if flag._value_ & value]
        if names and value & ~known:
            names.append(str(value & ~known))
        made = int.__new__(cls, value) if issubclass(cls, int) else object.__new__(cls)
        return cls._value2member_map_.setdefault(value, _label(made, "|".join(names) or None, value))

    def __contains__(self, other):
        if not isinstance(other, _type(self)):
            raise TypeError(f"unsupported operand type(s) for 'in': '{_type_name(other)}' and '{_type_name(self)}'")
        return other._value_ & self._value_ == other._value_

    def __iter__(self):
        return iter([flag for flag in _type(self) if flag._value_ & self._value_])

    def __len__(self):
        return self._value_.bit_count()

    def __bool__(self):
        return self._value_ != 0

    def __or__(self, other):
        bits = _bits_of(self, other)
        return NotImplemented if bits is None else _type(self)(self._value_ | bits)

    def __and__(self, other):
        bits = _bits_of(self, other)
        return NotImplemented if bits is None else _type(self)(self._value_ & bits)

    def __xor__(self, other):
        bits = _bits_of(self, other)
        return NotImplemented if bits is None else _type(self)(self._value_ ^ bits)

    def __invert__(self):
        known = _all_bits(_type(self))
        # A value with bits that have no name is turned over as an int would be.
        return _type(self)(~self._value_ if self._value_ & ~known else known & ~self._value_)

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    def __repr__(self):
        return f"<{_type_name(self)}: {self._value_!r}>" if self._name_ is None else Enum.__repr__(self)

    def __str__(self):
        return f"{_type_name(self)}({self._value_!r})" if self._name_ is None else Enum.__str__(self)


class IntFlag(int, ReprEnum, Flag, boundary="keep"):
    __or__ = __ror__ = Flag.__or__
    __and__ = __rand__ = Flag.__and__
    __xor__ = __rxor__ = Flag.__xor__
    __invert__ = Flag.__invert__
