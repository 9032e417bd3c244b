"""Compiles a pattern in one pass.

A piece of a pattern is its code, the least and the most characters that it matches, and its set if it is one
character. The matcher, in `builtins::regex`, describes the instructions.
"""

_MATCH = 0
_BYTE = 1
_SET = 2
_REPEAT_SET = 3
_SPLIT = 4
_JUMP = 5
_SAVE = 6
_AT = 7
_SAME_AS = 8
_IF_GROUP = 9
_LOOP_START = 10
_LOOP_TEST = 11
_LOOP_ROUND = 12
_MARK = 13
_CUT = 14
_BACK = 15
_FAIL = 16

_AT_START = 0
_AT_LINE_START = 1
_AT_END = 2
_AT_LINE_END = 3
_AT_VERY_END = 4
# The ASCII forms of these two are 2 more.
_AT_BOUNDARY = 5
_AT_NO_BOUNDARY = 6

_GREEDY = 0
_LAZY = 1
_POSSESSIVE = 2
_UNLIMITED = 0xFFFFFFFF
_MOST_REGISTERS = 0xFFFF

_IGNORECASE = 2
_LOCALE = 4
_MULTILINE = 8
_DOTALL = 16
_UNICODE = 32
_VERBOSE = 64
_ASCII = 256
# The letter of each flag, at the number of its bit.
_FLAG_LETTERS = " iLmsux a"

_DIGITS = "0123456789"
_OCTAL = "01234567"


def _set_piece(members):
    return [_SET, 2 + len(members), *members], 1, 1, members


def _either(first, second):
    return [_SPLIT, len(first) + 4, *first, _JUMP, len(second) + 2, *second]


def _openers(code):
    """A bit for each ASCII character that a match could start with. In doubt, all."""
    members = _new_set()
    waiting = [0]
    seen = set()
    while waiting:
        at = waiting.pop()
        if at in seen:
            continue
        seen.add(at)
        op = code[at]
        if op == _BYTE:
            _add_range(members, code[at + 1], code[at + 1])
        elif op in (_SET, _REPEAT_SET):
            for word in range(4):
                members[word] |= code[at + (2 if op == _SET else 5) + word]
            if op == _REPEAT_SET and code[at + 2] == 0:
                waiting.append(at + code[at + 1])
        elif op in (_SAVE, _AT):
            waiting.append(at + 2)
        elif op in (_SPLIT, _JUMP):
            waiting += (at + code[at + 1], at + 2 if op == _SPLIT else at)
        else:
            return [_FULL_WORD] * 4
    return members[:4]


class _Reader:
    """A place in a pattern or a replacement."""

    def __init__(self, source):
        self.source = source
        self.is_bytes = not isinstance(source, str)
        self.text = _decode_latin1(source) if self.is_bytes else _plain(source)
        self.position = 0

    def fail(self, message, back=0):
        raise error(message, self.source, self.position - back)

    def peek(self):
        return self.text[self.position : self.position + 1]

    def take(self, choices=None):
        """The next character if it is one of the choices, and else an empty str."""
        character = self.peek()
        if not character or (choices is not None and character not in choices):
            return ""
        self.position += 1
        return character

    def take_run(self, choices, most=_UNLIMITED):
        start = self.position
        while self.position - start < most and self.take(choices):
            pass
        return self.text[start : self.position]

    def take_name(self, closer, what="group name"):
        start = self.position
        end = self.text.find(closer, start)
        if end == start or not self.peek():
            self.fail(f"missing {what}")
        if end < 0:
            self.fail(f"missing {closer}, unterminated name")
        self.position = end + 1
        return self.text[start:end]

    def take_escaped(self):
        return self.take() or self.fail("bad escape (end of pattern)", 1)

    def octal(self, digits):
        code = int(digits, 8)
        if code > 255:
            self.fail(f"octal escape value \\{digits} outside of range 0-0o377", len(digits) + 1)
        return code

    def numbered(self, first):
        """After a backslash and a digit: a character's code and None, or None and a group's number."""
        if first == "0":
            return self.octal(first + self.take_run(_OCTAL, 2)), None
        digits = first + self.take(_DIGITS)
        if len(digits) == 2 and not digits.strip(_OCTAL) and (third := self.take(_OCTAL)):
            return self.octal(digits + third), None
        return None, int(digits)


class _Compiler(_Reader):
    def __init__(self, source, flags):
        _Reader.__init__(self, source)
        self.flags = flags
        self.names = {}
        # The least and most characters in each group, or None while it is open.
        self.widths = [None]
        self.conditions = []
        # Two for each group come first, so these leave room for as many as there could be.
        self.registers = 2 * self.text.count("(") + 4

    def compile(self):
        while self.text.startswith("(?", self.position):
            letters = self.text[self.position + 2 :].partition(")")[0]
            if not letters or letters.strip("aiLmsux") or ")" not in self.text[self.position :]:
                break
            self.position += 2
            self.flags |= self.flag_letters()
            self.position += 1
            self.skip_layout(self.flags)
        flags = self.flags
        if flags & _LOCALE:
            raise ValueError("the LOCALE flag is not supported")
        if self.is_bytes and flags & _UNICODE:
            raise ValueError("cannot use UNICODE flag with a bytes pattern")
        if flags & _ASCII and flags & _UNICODE:
            raise ValueError("ASCII and UNICODE flags are incompatible")
        if not self.is_bytes and not flags & _ASCII:
            self.flags |= _UNICODE
        code = self.alternatives(flags | _ASCII * self.is_bytes)[0]
        if self.peek():
            self.fail("unbalanced parenthesis")
        for group, position in self.conditions:
            if group >= len(self.widths):
                raise error(f"invalid group reference {group}", self.source, position)
        if self.registers > _MOST_REGISTERS:
            raise OverflowError("the pattern has too many groups and loops")
        code.append(_MATCH)
        return (len(self.widths), self.registers, *_openers(code), *code)

    def two_registers(self):
        self.registers += 2
        return self.registers - 2

    def skip_layout(self, flags):
        while flags & _VERBOSE and (skipped := self.take(" \t\n\r\v\f#")):
            while skipped == "#" and self.take() not in "\n":
                pass

    def alternatives(self, flags):
        pieces = [self.sequence(flags)]
        while self.take("|"):
            pieces.append(self.sequence(flags))
        if len(pieces) == 1:
            return pieces[0]
        size = sum([len(piece[0]) + 4 for piece in pieces]) - 4
        code = []
        for piece in pieces[:-1]:
            code += (_SPLIT, len(piece[0]) + 4, *piece[0])
            code += (_JUMP, size - len(code))
        code += pieces[-1][0]
        return code, min([piece[1] for piece in pieces]), max([piece[2] for piece in pieces]), None

    def sequence(self, flags):
        pieces = []
        complaint = "nothing to repeat"
        while True:
            self.skip_layout(flags)
            start = self.position
            if self.peek() in "|)":
                break
            if counts := self.quantifier():
                if complaint:
                    self.fail(complaint, self.position - start)
                pieces[-1] = self.repeat(pieces[-1], *counts)
                complaint = "multiple repeat"
            elif piece := self.atom(flags):
                pieces.append(piece)
                complaint = "nothing to repeat" if self.text[start] != "(" and piece[0][0] == _AT else None
        if len(pieces) == 1:
            return pieces[0]
        code = [word for piece in pieces for word in piece[0]]
        return code, sum([piece[1] for piece in pieces]), sum([piece[2] for piece in pieces]), None

    def quantifier(self):
        start = self.position
        symbol = self.take("*+?{")
        if symbol != "{":
            return symbol and (int(symbol == "+"), 1 if symbol == "?" else _UNLIMITED)
        least = self.take_run(_DIGITS)
        most = self.take_run(_DIGITS) if self.take(",") else least
        if self.position == start + 1 or not self.take("}"):
            self.position = start
            return None
        if max(len(least), len(most)) > 10 or max(int(least or 0), int(most or 0)) >= _UNLIMITED:
            raise OverflowError("the repetition number is too large")
        least = int(least or 0)
        most = int(most or _UNLIMITED)
        if least > most:
            self.fail("min repeat greater than max repeat", self.position - start - 1)
        return least, most

    def repeat(self, piece, least, most):
        manner = _LAZY if self.take("?") else _POSSESSIVE if self.take("+") else _GREEDY
        code, shortest, longest, members = piece
        if members:
            code = [_REPEAT_SET, 5 + len(members), least, most, manner, *members]
        else:
            if least == 0 and most == 1:
                code = _either([], code) if manner == _LAZY else [_SPLIT, len(code) + 2, *code]
            elif least < 2 and most == _UNLIMITED and shortest > 0 and manner != _LAZY:
                entry = [_JUMP, 4] if least else []
                code = [*entry, _SPLIT, len(code) + 4, *code, _JUMP, -len(code) - 2]
            else:
                register = self.two_registers()
                size = len(code) + 9
                test = (_LOOP_TEST, register, least, most, manner, size + 2)
                code = [_LOOP_START, register, *test, _LOOP_ROUND, register, least, *code, _JUMP, -size]
            if manner == _POSSESSIVE:
                code = self.atomic(code, False)
        return code, min(shortest * least, _UNLIMITED), min(longest * most, _UNLIMITED), None

    def atomic(self, code, rewinds):
        register = self.two_registers()
        return [_MARK, register, *code, _CUT, register, int(rewinds)]

    def atom(self, flags):
        character = self.take()
        if character == "(":
            return self.group(flags)
        if character == "[":
            return self.character_set(flags)
        if character == "\\":
            return self.escape(flags)
        if character == ".":
            members = _new_set()
            if not flags & _DOTALL:
                _add_range(members, 10, 10)
            return _set_piece(_finish_set(members, 0, True))
        if character in "^$":
            return [_AT, (_AT_START if character == "^" else _AT_END) + (flags & _MULTILINE != 0)], 0, 0, None
        return self.literal(ord(character), flags)

    def literal(self, code, flags):
        members = _new_set()
        _add_character(members, code, flags)
        if flags & _IGNORECASE or code > 127:
            return _set_piece(_finish_set(members, flags, False))
        return [_BYTE, code], 1, 1, members

    def escaped_code(self, letter):
        """The character that a backslash and this letter stand for."""
        if letter in "abfnrtv":
            return ord("\a\b\f\n\r\t\v"["abfnrtv".index(letter)])
        if letter in _OCTAL:
            return self.octal(letter + self.take_run(_OCTAL, 2))
        if letter == "x" or (letter in "uU" and not self.is_bytes):
            count = 2 << "xuU".index(letter)
            digits = self.take_run("0123456789abcdefABCDEF", count)
            if len(digits) < count or int(digits, 16) > _LAST_CODE:
                fault = "incomplete" if len(digits) < count else "bad"
                self.fail(f"{fault} escape \\{letter}{digits}", len(digits) + 2)
            return int(digits, 16)
        if letter == "N" and not self.is_bytes:
            self.fail("\\N is not supported in patterns; put it in a str literal that isn't raw", 2)
        if letter.isascii() and letter.isalnum():
            self.fail(f"bad escape \\{letter}", 2)
        return ord(letter)

    def escape(self, flags):
        letter = self.take_escaped()
        if letter in _CATEGORIES:
            members = _new_set()
            _add_category(members, letter, flags)
            return _set_piece(members)
        if letter in "AZ":
            return [_AT, _AT_START if letter == "A" else _AT_VERY_END], 0, 0, None
        if letter in "bB":
            kind = _AT_BOUNDARY if letter == "b" else _AT_NO_BOUNDARY
            return [_AT, kind + 2 if flags & _ASCII else kind], 0, 0, None
        if letter not in _DIGITS:
            return self.literal(self.escaped_code(letter), flags)
        code, group = self.numbered(letter)
        if group is None:
            return self.literal(code, flags)
        if group >= len(self.widths):
            self.fail(f"invalid group reference {group}", len(f"{group}"))
        return self.reference(group, flags, len(f"{group}") + 1)

    def reference(self, group, flags, length):
        if self.widths[group] is None:
            self.fail("cannot refer to an open group", length)
        case = 0 if not flags & _IGNORECASE else 1 if flags & _ASCII else 2
        return [_SAME_AS, 2 * group, case], *self.widths[group], None

    def set_member(self, start):
        """A character's code, or a category's letter."""
        character = self.take() or self.fail("unterminated character set", self.position - start)
        if character != "\\":
            return ord(character)
        letter = self.take_escaped()
        return letter if letter in _CATEGORIES else self.escaped_code(letter)

    def character_set(self, flags):
        start = self.position - 1
        negated = self.take("^")
        first = self.position
        members = _new_set()
        while self.position == first or not self.take("]"):
            item = self.position
            low = self.set_member(start)
            if not self.text.startswith("-]", self.position) and self.take("-"):
                high = self.set_member(start)
                if _type(low) is str or _type(high) is str or high < low:
                    self.fail(f"bad character range {self.text[item : self.position]}", self.position - item)
                _add_range(members, low, high)
            elif _type(low) is str:
                _add_category(members, low, flags)
            else:
                _add_character(members, low, flags)
        return _set_piece(_finish_set(members, flags, negated))

    def close(self, piece, start):
        if not self.take(")"):
            self.fail("missing ), unterminated subpattern", self.position - start)
        return piece

    def capture(self, flags, start):
        number = len(self.widths)
        self.widths.append(None)
        code, least, most, _ = self.close(self.alternatives(flags), start)
        self.widths[number] = least, most
        return [_SAVE, 2 * number, *code, _SAVE, 2 * number + 1], least, most, None

    def group_name(self, name, must_exist):
        if not name.isidentifier():
            self.fail(f"bad character in group name {name!r}", len(name) + 1)
        if must_exist and name not in self.names:
            self.fail(f"unknown group name {name!r}", len(name) + 1)
        return name

    def extension_letter(self):
        return self.take() or self.fail("unexpected end of pattern")

    def group(self, flags):
        """The piece after a `(`, or None for a comment."""
        start = self.position - 1
        if not self.take("?"):
            return self.capture(flags, start)
        kind = self.extension_letter()
        if kind in "P<":
            kind += self.extension_letter()
        if kind == "P<":
            name = self.group_name(self.take_name(">"), False)
            number = len(self.widths)
            if self.names.setdefault(name, number) != number:
                message = f"redefinition of group name {name!r} as group {number}; was group {self.names[name]}"
                self.fail(message, len(name) + 1)
            return self.capture(flags, start)
        if kind == "P=":
            name = self.group_name(self.take_name(")"), True)
            return self.reference(self.names[name], flags, len(name) + 1)
        if kind == "#":
            while (self.take() or self.fail("missing ), unterminated comment", self.position - start)) != ")":
                pass
            return None
        if kind == "(":
            return self.conditional(flags, start)
        if kind in ("=", "!", "<=", "<!"):
            return self.lookaround(kind, self.close(self.alternatives(flags), start))
        if kind in "aiLmsux-" and len(kind) == 1:
            flags = self.scoped_flags(flags, start)
        elif kind not in (":", ">"):
            self.fail(f"unknown extension ?{kind}", len(kind) + 1)
        piece = self.close(self.alternatives(flags), start)
        return (self.atomic(piece[0], False), piece[1], piece[2], None) if kind == ">" else piece

    def lookaround(self, kind, piece):
        code, least, most, _ = piece
        if kind[0] == "<":
            if least != most or most >= _UNLIMITED:
                raise error("look-behind requires fixed-width pattern")
            code = [_BACK, least, *code]
        if kind[-1] == "=":
            return self.atomic(code, True), 0, 0, None
        return [*self.atomic([_SPLIT, len(code) + 6, *code], False), _FAIL], 0, 0, None

    def conditional(self, flags, start):
        name = self.take_name(")")
        group = int(name) if name.isdecimal() else self.names[self.group_name(name, True)]
        if group == 0:
            self.fail("bad group number", len(name) + 1)
        self.conditions.append((group, self.position - len(name) - 1))
        yes = self.sequence(flags)
        no = self.sequence(flags) if self.take("|") else ([], 0, 0)
        if self.peek() == "|":
            self.fail("conditional backref with more than two branches")
        code = [_IF_GROUP, 2 * group, len(yes[0]) + 5, *yes[0], _JUMP, len(no[0]) + 2, *no[0]]
        return self.close((code, min(yes[1], no[1]), max(yes[2], no[2]), None), start)

    def flag_letters(self, choices="aiLmsux"):
        return sum({1 << _FLAG_LETTERS.index(letter) for letter in self.take_run(choices)})

    def scoped_flags(self, flags, start):
        self.position -= 1
        added = self.flag_letters()
        if self.take(")"):
            self.fail("global flags not at the start of the expression", self.position - start)
        removed = 0
        if self.take("-"):
            removed = self.flag_letters("imsx")
            if not removed:
                self.fail("unknown flag" if self.peek().isalpha() else "missing flag")
        if not self.take(":"):
            self.fail("unknown flag" if self.peek().isalpha() else "missing :" if removed else "missing -, : or )")
        if added & removed:
            self.fail("bad inline flags: flag turned on and off", 1)
        if added & _LOCALE or (added & _UNICODE and (self.is_bytes or added & _ASCII)):
            self.fail("bad inline flags: incompatible or unsupported", 1)
        return (flags | added) & ~removed & ~(_ASCII if added & _UNICODE else 0)
