from collections import UserString
from collections.abc import Sequence

class Shout(UserString):
    def loud(self):
        return self.upper() + "!"

text = Shout(" a b ")
print(text.strip().loud(), type(text[1:]).__name__, repr("<" + text), text * 2, len(text), list(reversed(text)))
print(text.split(), text.find(Shout("b")), text.replace(Shout("a"), "c"), text.center(9, "*"), "a" in text)
print(text == " a b ", text < Shout("z"), {" a b ": 1}[text], Shout("%d") % 3, int(Shout(12)), isinstance(text, Sequence))
print(Shout("{}").format(1), Shout("-").join("ab"), text.isspace(), text.split(maxsplit=1), text.encode())
