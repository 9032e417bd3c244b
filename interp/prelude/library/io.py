"""Streams in memory. There are no files."""

SEEK_SET = 0
SEEK_CUR = 1
SEEK_END = 2
DEFAULT_BUFFER_SIZE = 8192


class UnsupportedOperation(OSError, ValueError):
    pass


def _size(size):
    """A limit, or -1 for none."""
    if size is not None and not hasattr(size, "__index__"):
        raise TypeError(f"argument should be integer or None, not '{_type_name(size)}'")
    return -1 if size is None else _index(size)


class IOBase:
    closed = False

    def _check_open(self):
        if self.closed:
            raise ValueError(f"I/O operation on closed file{'' if isinstance(self, StringIO) else '.'}")

    def close(self):
        self.closed = True

    def flush(self):
        self._check_open()

    def isatty(self):
        self._check_open()
        return False

    def readable(self):
        return False

    writable = seekable = readable

    def fileno(self):
        raise UnsupportedOperation("fileno")

    def __enter__(self):
        self._check_open()
        return self

    def __exit__(self, *details):
        self.close()

    def __iter__(self):
        self._check_open()
        return self

    def __next__(self):
        line = self.readline()
        if not line:
            raise StopIteration
        return line

    def readlines(self, hint=-1, /):
        hint = _size(hint)
        lines = []
        total = 0
        while not 0 < hint < total + isinstance(self, BytesIO) and (line := self.readline()):
            lines.append(line)
            total += len(line)
        return lines

    def writelines(self, lines, /):
        self._check_open()
        for line in lines:
            self.write(line)


class TextIOBase(IOBase):
    encoding = None
    errors = None


class BufferedIOBase(IOBase):
    pass


class _InMemory:
    """Reading and moving about in `_data`, a str or a bytearray."""

    _position = 0

    def _finished(self, data):
        return data

    def readable(self):
        self._check_open()
        return True

    writable = seekable = readable

    def close(self):
        self.closed = True
        self._data = self._data[:0]

    def getvalue(self):
        self._check_open()
        return self._finished(self._data)

    def tell(self):
        self._check_open()
        return self._position

    def read(self, size=-1, /):
        size = _size(size)
        start = self.tell()
        data = self._data[start : None if size < 0 else start + size]
        self._position += len(data)
        return self._finished(data)

    def readline(self, size=-1, /):
        size = _size(size)
        start = self.tell()
        end = self._line_end(start, len(self._data) if size < 0 else start + size)
        return self.read(size if end < 0 else end - start)

    def truncate(self, size=None, /):
        self._check_open()
        size = self._position if size is None else _size(size)
        if size < 0:
            raise ValueError(f"{'N' if isinstance(self, StringIO) else 'n'}egative size value {size}")
        self._data = self._data[:size]
        return size


class StringIO(_InMemory, TextIOBase):
    line_buffering = False
    _data = ""
    _newline = "\n"

    def __init__(self, initial_value="", newline="\n"):
        if initial_value is not None and not isinstance(initial_value, str):
            raise TypeError(f"initial_value must be str or None, not {_type_name(initial_value)}")
        if newline not in (None, "", "\n", "\r", "\r\n"):
            raise ValueError(f"illegal newline value: {newline!r}")
        self._newline = newline
        self._data = self._translated(_plain(initial_value or ""))
        self._position = 0

    def _translated(self, text):
        if self._newline is None:
            return text.replace("\r\n", "\n").replace("\r", "\n")
        return text.replace("\n", self._newline or "\n")

    def _line_end(self, start, limit):
        data = self._data
        if self._newline != "":
            ending = self._newline or "\n"
            end = data.find(ending, start, limit)
            return end if end < 0 else end + len(ending)
        for end in range(start, min(limit, len(data))):
            if data[end] in "\r\n":
                return end + 1 + data.startswith("\r\n", end, limit)
        return -1

    def write(self, s, /):
        if not isinstance(s, str):
            raise TypeError(f"string argument expected, got '{_type_name(s)}'")
        start = self.tell()
        text = _plain(s) if self._newline == "\n" else self._translated(s)
        data = self._data
        # Extending a str again and again takes linear time.
        if start == len(data):
            self._data = data + text
        elif text:
            self._data = data[:start].ljust(start, "\0") + text + data[start + len(text) :]
        self._position = start + len(text)
        return len(s)

    def seek(self, pos, whence=0, /):
        pos = _index(pos)
        self._check_open()
        if whence not in (SEEK_SET, SEEK_CUR, SEEK_END):
            raise ValueError(f"Invalid whence ({whence}, should be 0, 1 or 2)")
        if whence == SEEK_SET and pos < 0:
            raise ValueError(f"Negative seek position {pos}")
        if whence != SEEK_SET and pos != 0:
            raise OSError("Can't do nonzero cur-relative seeks")
        self._position = (pos, self._position, len(self._data))[whence]
        return self._position


class BytesIO(_InMemory, BufferedIOBase):
    def __new__(cls, /, *args, **kwargs):
        self = object.__new__(cls)
        self._data = bytearray()
        return self

    def __init__(self, initial_bytes=b""):
        self._data = bytearray(b"" if initial_bytes is None else _contents(initial_bytes))
        self._position = 0

    def _finished(self, data):
        return bytes(data)

    def _line_end(self, start, limit):
        return self._data.find(b"\n", start, limit) + 1 or -1

    def getbuffer(self):
        self._check_open()
        return memoryview(self._data)

    def read1(self, size=-1, /):
        return self.read(size)

    def readinto(self, buffer, /):
        view = memoryview(buffer).cast("B")
        data = self.read(len(view))
        view[: len(data)] = data
        return len(data)

    def write(self, b, /):
        start = self.tell()
        new = _contents(b)
        count = len(new)
        if count and start > len(self._data):
            self._data += bytes(start - len(self._data))
        _splice_bytes(self._data, start, start + count, new)
        self._position = start + count
        return count

    def seek(self, pos, whence=0, /):
        pos = _index(pos)
        self._check_open()
        if whence not in (SEEK_SET, SEEK_CUR, SEEK_END):
            raise ValueError(f"invalid whence ({whence}, should be 0, 1 or 2)")
        if whence == SEEK_SET and pos < 0:
            raise ValueError(f"negative seek value {pos}")
        self._position = max(0, pos + (0, self._position, len(self._data))[whence])
        return self._position
