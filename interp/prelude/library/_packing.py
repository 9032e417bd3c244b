"""What `struct` and `array` share. A form is the size of a number in bytes, plus flags that the natives define."""


@native("builtins::packing::read_at_offset")
def read_at_offset(buffer, offset, form): ...


@native("builtins::packing::read_item")
def read_item(buffer, position, form):
    """None unless the position is a plain one within the buffer."""
    ...


@native("builtins::packing::write_item")
def write_item(buffer, position, form, number):
    """False unless the position and the number are plain and in range."""
    ...


@native("builtins::packing::append")
def append_number(buffer, form, number):
    """False unless the number is plain and in range."""
    ...


def form_of(code):
    """The form of a type code, or 0. Native sizes are those of a 64-bit machine, on every target."""
    place = "bBhHiIlLqQnNPefd".find(code)
    return 0 if place < 0 else b"\x11\x01\x12\x02\x14\x04\x18\x08\x18\x08\x18\x08\x08\x22\x24\x28"[place]


def contents(source):
    """The exact bytes or bytearray that a bytes-like object or an array holds, or a copy."""
    return _contents(source if _type(source) is bytes else getattr(source, "__storage__", source))
