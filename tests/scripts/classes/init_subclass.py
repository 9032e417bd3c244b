class Plugin:
    registry = []
    def __init_subclass__(cls, tag="none", **rest):
        super().__init_subclass__(**rest)
        Plugin.registry.append((cls.__name__, tag))

class A(Plugin, tag="a"): pass
class B(A): pass

def unknown_keyword():
    class C(Plugin, colour=1): pass

print(Plugin.registry)
try:
    unknown_keyword()
except Exception as e:
    print(type(e).__name__, e)
