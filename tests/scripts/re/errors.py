import re


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


for pattern in ["(a", "a)", "[a", "*", "a**", "a{2,1}", "[z-a]", "\\", r"\q", r"\1", r"(a\1)", "(?<=a+)", "(?P<1>a)", "(?P=x)",
                "(?P<a>)(?P<a>)", "(?y)", "a(?i)", "(?(2)a)", "a\n(", "a{99999999999}"]:
    attempt(lambda: re.compile(pattern))
attempt(lambda: re.compile(1))
attempt(lambda: re.compile(re.compile("a"), re.I))
