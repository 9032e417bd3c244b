"""Classes of ASCII characters, and templates."""

ascii_lowercase = "abcdefghijklmnopqrstuvwxyz"
ascii_uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
ascii_letters = ascii_lowercase + ascii_uppercase
digits = "0123456789"
hexdigits = "0123456789abcdefABCDEF"
octdigits = "01234567"
punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
whitespace = " \t\n\r\v\f"
printable = digits + ascii_letters + punctuation + whitespace
_NAME_CHARACTERS = ascii_letters + digits + "_"


def capwords(s, sep=None):
    return (sep or " ").join([word.capitalize() for word in s.split(sep)])


class Template:
    delimiter = "$"

    def __init__(self, template):
        self.template = template

    def __init_subclass__(cls):
        for name in ("pattern", "idpattern", "braceidpattern", "flags"):
            if hasattr(cls, name):
                raise NotImplementedError(f"Template.{name} is not supported")

    def _parts(self):
        """Yields the name, the text and the end of each part. The name is None for a literal, and empty if bad."""
        text = self.template
        delimiter = self.delimiter
        end = 0
        while (mark := text.find(delimiter, end)) >= 0:
            yield None, text[end:mark], mark
            start = mark + len(delimiter)
            is_braced = text.startswith("{", start)
            end = _skip_over(text, start + is_braced, _NAME_CHARACTERS)
            name = text[start + is_braced : end]
            if text.startswith(delimiter, start):
                end = start + len(delimiter)
                yield None, delimiter, end
            elif name.isidentifier() and (not is_braced or text.startswith("}", end)):
                end += is_braced
                yield name, text[mark:end], end
            else:
                end = start
                yield "", delimiter, end
        yield None, text[end:], len(text)

    def _fill(self, mapping, keywords, is_safe):
        pieces = []
        for name, text, end in self._parts():
            if name:
                try:
                    text = str(keywords[name] if name in keywords or mapping is None else mapping[name])
                except KeyError:
                    if not is_safe:
                        raise
            elif name is not None and not is_safe:
                lines = self.template[:end].splitlines()
                raise ValueError(f"Invalid placeholder in string: line {len(lines)}, col {len(lines[-1])}")
            pieces.append(text)
        return "".join(pieces)

    def substitute(self, mapping=None, /, **keywords):
        return self._fill(mapping, keywords, False)

    def safe_substitute(self, mapping=None, /, **keywords):
        return self._fill(mapping, keywords, True)

    def is_valid(self):
        return "" not in [part[0] for part in self._parts()]

    def get_identifiers(self):
        return [*{part[0]: None for part in self._parts() if part[0]}]


class Formatter:
    def format(self, format_string, /, *args, **kwargs):
        return self.vformat(format_string, args, kwargs)

    def vformat(self, format_string, args, kwargs):
        used = set()
        text = self._fill(format_string, args, kwargs, used, [0], 0)
        self.check_unused_args(used, args, kwargs)
        return text

    def _fill(self, template, args, kwargs, used, counter, depth):
        if depth > 2:
            raise ValueError("Max string recursion exceeded")
        pieces = []
        for literal, name, spec, conversion in self.parse(template):
            pieces.append(literal)
            if name is None:
                continue
            if name == "" or name.isdecimal():
                name = f"{_number_field(name and int(name), counter)}"
            value, key = self.get_field(name, args, kwargs)
            used.add(key)
            value = self.convert_field(value, conversion)
            pieces.append(self.format_field(value, self._fill(spec, args, kwargs, used, counter, depth + 1)))
        return "".join(pieces)

    def parse(self, format_string):
        return _parse_template(format_string)

    def get_field(self, field_name, args, kwargs):
        key, path = _split_field_name(field_name)
        return _follow_field_path(self.get_value(key, args, kwargs), path), key

    def get_value(self, key, args, kwargs):
        return args[key] if isinstance(key, int) else kwargs[key]

    def check_unused_args(self, used_args, args, kwargs):
        pass

    def format_field(self, value, format_spec):
        return format(value, format_spec)

    def convert_field(self, value, conversion):
        return _convert_field(value, conversion)
