@native("builtins::text::quote::bytes_repr")
def _bytes_repr(self): ...


def _decode_object(obj, encoding, errors):
    raise NotImplementedError("decoding")


class bytes:
    __repr__ = _bytes_repr


class bytearray:
    def __repr__(self):
        return f"{_type_name(self)}({_bytes_repr(self)})"


class str:
    @native("builtins::text::containers::join")
    def join(self, items, /): ...
