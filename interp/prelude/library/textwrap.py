"""Wrapping, indenting and dedenting text."""

_SPACES = "\t\n\v\f\r "


def _is_word_character(character):
    return character.isalnum() or character == "_"


def _shape(character):
    """`a` for a letter, `0` for a digit, `.` for punctuation that may end a word, and `-` for itself."""
    if _is_word_character(character):
        return "0" if character.isdecimal() else "a"
    return "-" if character == "-" else "." if character in "!\"'&.,?" else "#"


def _split_at_hyphens(word):
    """Breaks after a hyphen between letters, and on both sides of a dash of several hyphens."""
    shape = "".join([_shape(character) for character in word])
    pieces = []
    start = end = 0
    while (hyphen := shape.find("-", end)) >= 0:
        end = _skip_over(shape, hyphen, "-")
        if end - hyphen > 1:
            if shape.endswith(("a", "0", "."), 0, hyphen) and shape.startswith(("a", "0"), end):
                pieces += (word[start:hyphen], word[hyphen:end])
                start = end
        elif shape.endswith(("aa", "a-a"), 0, hyphen) and shape.startswith(("aa", "a-a"), end):
            pieces.append(word[start:end])
            start = end
    pieces.append(word[start:])
    return pieces


def _ends_sentence(word):
    word = word[:-1] if word.endswith(("'", '"')) else word
    return word.endswith((".", "!", "?")) and "a" <= word[-2:-1] <= "z"


class TextWrapper:
    def __init__(
        self,
        width=70,
        initial_indent="",
        subsequent_indent="",
        expand_tabs=True,
        replace_whitespace=True,
        fix_sentence_endings=False,
        break_long_words=True,
        drop_whitespace=True,
        break_on_hyphens=True,
        tabsize=8,
        *,
        max_lines=None,
        placeholder=" [...]",
    ):
        self.width = width
        self.initial_indent = initial_indent
        self.subsequent_indent = subsequent_indent
        self.expand_tabs = expand_tabs
        self.replace_whitespace = replace_whitespace
        self.fix_sentence_endings = fix_sentence_endings
        self.break_long_words = break_long_words
        self.drop_whitespace = drop_whitespace
        self.break_on_hyphens = break_on_hyphens
        self.tabsize = tabsize
        self.max_lines = max_lines
        self.placeholder = placeholder

    def _pieces(self, text):
        """The words and the gaps between them, last first."""
        if self.expand_tabs:
            text = text.expandtabs(self.tabsize)
        if self.replace_whitespace:
            for space in _SPACES:
                text = text.replace(space, " ")
        pieces = []
        end = 0
        while end < len(text):
            start = end
            is_gap = text[start] in _SPACES
            while end < len(text) and (text[end] in _SPACES) == is_gap:
                end += 1
            piece = text[start:end]
            if self.fix_sentence_endings and piece == " " and pieces and _ends_sentence(pieces[-1]):
                piece = "  "
            pieces += _split_at_hyphens(piece) if self.break_on_hyphens and "-" in piece else (piece,)
        return pieces[::-1]

    def _take_line(self, pending, width):
        line = []
        room = width
        while pending and len(pending[-1]) <= room:
            room -= len(pending[-1])
            line.append(pending.pop())
        if pending and len(pending[-1]) > width:
            word = pending[-1]
            if self.break_long_words:
                cut = room if width > 0 else 1
                hyphen = word.rfind("-", 0, cut) if self.break_on_hyphens and len(word) > cut else -1
                if hyphen > 0 and word[:hyphen].strip("-"):
                    cut = hyphen + 1
                line.append(word[:cut])
                pending[-1] = word[cut:]
                if not pending[-1]:
                    pending.pop()
            elif not line:
                line.append(pending.pop())
        if self.drop_whitespace and line and not line[-1].strip():
            line.pop()
        return line

    def _cut_short(self, lines, margin, line):
        """Ends the text with the placeholder, after as much of the last line as leaves room for it."""
        room = self.width - len(self.placeholder)
        while line and (not line[-1].strip() or len(margin + "".join(line)) > room):
            line.pop()
        if line:
            return [*lines, margin + "".join(line) + self.placeholder]
        if lines and len(lines[-1].rstrip()) <= room:
            return [*lines[:-1], lines[-1].rstrip() + self.placeholder]
        return [*lines, margin + self.placeholder.lstrip()]

    def wrap(self, text):
        pending = self._pieces(text)
        if self.width <= 0:
            raise ValueError(f"invalid width {self.width!r} (must be > 0)")
        if self.max_lines is not None:
            margin = self.subsequent_indent if self.max_lines > 1 else self.initial_indent
            if len(margin + self.placeholder.lstrip()) > self.width:
                raise ValueError("placeholder too large for max width")
        lines = []
        while pending:
            margin = self.subsequent_indent if lines else self.initial_indent
            if self.drop_whitespace and lines and not pending[-1].strip():
                pending.pop()
            line = self._take_line(pending, self.width - len(margin))
            if not line:
                continue
            joined = margin + "".join(line)
            if self.max_lines is not None and len(lines) + 1 >= self.max_lines:
                is_all = not pending or (self.drop_whitespace and len(pending) == 1 and not pending[0].strip())
                if not is_all or len(joined) > self.width:
                    return self._cut_short(lines, margin, line)
            lines.append(joined)
        return lines

    def fill(self, text):
        return "\n".join(self.wrap(text))


def wrap(text, width=70, **options):
    return TextWrapper(width, **options).wrap(text)


def fill(text, width=70, **options):
    return TextWrapper(width, **options).fill(text)


def shorten(text, width, **options):
    return TextWrapper(width, max_lines=1, **options).fill(" ".join(text.split()))


def dedent(text):
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[: _skip_over(line, 0, " \t")] for line in lines if line] or [""]
    # What the first and the last in order share, all share.
    first = min(margins)
    last = max(margins)
    shared = 0
    while shared < len(first) and first[shared] == last[shared]:
        shared += 1
    return "\n".join([line[shared:] for line in lines])


def indent(text, prefix, predicate=None):
    return "".join([prefix + line if (predicate or str.strip)(line) else line for line in text.splitlines(True)])
