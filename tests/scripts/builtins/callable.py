class Plain:
    def method(self): pass

print([callable(v) for v in (len, int, Plain, Plain().method, lambda: 0, [].pop)])
print([callable(v) for v in (1, "f", None, Plain())])
