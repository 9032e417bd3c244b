def tagged(tag):
    def decorate(cls):
        cls.tags = [*getattr(cls, "tags", []), tag]
        return cls
    return decorate

@tagged("outer")
@tagged("inner")
class Thing: pass

print(Thing.tags)
