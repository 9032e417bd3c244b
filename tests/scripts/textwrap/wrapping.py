import textwrap


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


text = "A well-known fact--more or less: supercalifragilistic words\tdon't fit. So there."
print(textwrap.wrap(text, 14), textwrap.wrap(text, 14, break_long_words=False, break_on_hyphens=False), sep="\n")
print(textwrap.fill(text, 30, initial_indent="* ", subsequent_indent="  ", max_lines=2), textwrap.shorten(text, 20))
print(repr(textwrap.dedent("    a\n  \n      b\n")), repr(textwrap.indent("a\n\nb", "> ")))
attempt(lambda: textwrap.wrap(text, 0))
attempt(lambda: textwrap.shorten(text, 2))
