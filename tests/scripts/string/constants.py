import string
print(repr(string.printable), string.hexdigits, string.octdigits, string.capwords(" a  bC "), string.capwords("a-b", "-"))
