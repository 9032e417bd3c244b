import operator

print(operator.__add__(1, 2), operator.__getitem__("ab", 1), operator.__not__(0), operator.__and__ is operator.and_)
print([name for name in ("lt", "ipow", "contains", "index", "call", "truth") if hasattr(operator, f"__{name}__")])
