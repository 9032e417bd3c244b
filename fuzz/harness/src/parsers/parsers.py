# Each parser may refuse its input only with the errors that it is known for, and must read back what it writes.
# A newline divides the input into the text to parse and what to apply that to.
head, _, tail = DATA[1:].partition(b"\n")
text, subject = head.decode("utf-8", "replace"), tail.decode("utf-8", "replace")
VALUES = (0, -1234567, 2**70, True, 1.5, -0.0, 1e300, 5e-324, float("nan"), subject)


def attempt(errors, function, *args):
    try:
        return function(*args)
    except (OverflowError, RecursionError, *errors):
        return None


def json_text():
    import json

    written = json.dumps(attempt([ValueError], json.loads, text))
    assert json.dumps(json.loads(written)) == written


def regex():
    import re

    pattern = attempt([re.error, ValueError, NotImplementedError], re.compile, text)
    if pattern:
        for match in pattern.finditer(subject):
            assert subject[match.start() : match.end()] == match.group(), match.groups()
        pattern.fullmatch(subject), pattern.split(subject)
        attempt([re.error, IndexError], pattern.sub, subject, subject)
    assert re.fullmatch(re.escape(text), text)


def formats():
    for value in VALUES:
        attempt([ValueError], format, value, text)
        attempt([ValueError, TypeError], lambda: text % value)
    attempt([ValueError, TypeError], lambda: head % (1, tail))
    attempt([ValueError, TypeError, KeyError], lambda: text % {"a": 1.5})
    attempt([ValueError, TypeError, LookupError, AttributeError], lambda: text.format(*VALUES, a=VALUES))


def packed():
    import struct

    size = attempt([struct.error, UnicodeError], struct.calcsize, text)
    if size is not None and size < 1000:
        values = struct.unpack(text, tail[:size].ljust(size, b"\x80"))
        assert repr(struct.unpack(text, struct.pack(text, *values))) == repr(values)


def numbers():
    for base in (0, 2, 10, 16, 36):
        number = attempt([ValueError], int, text, base)
        assert number is None or int(str(number)) == int(hex(number), 0) == number
    for parse in (float, float.fromhex):
        number = attempt([ValueError], parse, text)
        assert number is None or repr(float(repr(number))) == repr(float.fromhex(number.hex())) == repr(number)


def encodings():
    for encoding in ("utf-8", "utf-16", "utf-32", "ascii"):
        for handler in ("strict", "replace", "backslashreplace"):
            attempt([UnicodeDecodeError], DATA[1:].decode, encoding, handler)
    attempt([ValueError], bytes.fromhex, text)


PARSERS = (json_text, regex, formats, packed, numbers, encodings)
PARSERS[sum(DATA[:1]) % len(PARSERS)]()
