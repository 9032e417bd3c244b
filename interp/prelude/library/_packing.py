"""What `struct` and `array` share. A form is the size of a number in bytes, plus flags that the natives define."""


@native("read_at_offset")
def read_at_offset(buffer, offset, form): ...


@native("read_item")
def read_item(buffer, position, form):
    """None unless the position is a plain one within the buffer."""
    ...


@native("write_item")
def write_item(buffer, position, form, number):
    """False unless the position and the number are plain and in range."""
    ...


@native("append")
def append_number(buffer, form, number):
    """False unless the number is plain and in range."""
    ...


form_of = _form_of
