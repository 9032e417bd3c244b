"""Sets of characters, laid out as the matcher reads them: four words of ASCII, flags, then bounds."""

_FLAGS = 4
_NEGATED = 1
_ANY_CASE = 2
_FULL_WORD = 0xFFFFFFFF
_LAST_CODE = 0x10FFFF
_CATEGORIES = "dDwWsS"
# The ASCII members of \d, \w and \s.
_CATEGORY_WORDS = ((0, 0x03FF0000, 0, 0), (0, 0x03FF0000, 0x87FFFFFE, 0x07FFFFFE), (0x3E00, 1, 0, 0))
# The file, group, record and unit separators are spaces, except to ASCII patterns.
_SEPARATORS = 0xF0000000
_LETTERS = 0x07FFFFFE


def _new_set():
    return [0, 0, 0, 0, 0]


def _add_range(members, low, high):
    for word in range(low // 32, min(high // 32 + 1, 4)):
        members[word] |= (2 << min(high - 32 * word, 31)) - (1 << max(low - 32 * word, 0))
    if high > 127:
        members += (low, high)


def _add_character(members, code, flags):
    _add_range(members, code, code)
    if code > 127 and flags & (_IGNORECASE | _ASCII) == _IGNORECASE:
        other = chr(code).upper().lower()
        if len(other) == 1:
            _add_range(members, ord(other), ord(other))


def _add_category(members, letter, flags):
    number = _CATEGORIES.index(letter)
    words = [*_CATEGORY_WORDS[number // 2]]
    if not flags & _ASCII:
        members[_FLAGS] |= 4 << number
        if letter in "sS":
            words[0] |= _SEPARATORS
    elif number % 2:
        members += (128, _LAST_CODE)
    for word in range(4):
        members[word] |= words[word] ^ _FULL_WORD * (number % 2)


def _finish_set(members, flags, negated):
    if flags & _IGNORECASE:
        letters = (members[2] | members[3]) & _LETTERS
        members[2] |= letters
        members[3] |= letters
        if not flags & _ASCII:
            members[_FLAGS] |= _ANY_CASE
    if negated:
        members[:_FLAGS] = [word ^ _FULL_WORD for word in members[:_FLAGS]]
        members[_FLAGS] |= _NEGATED
    return members
