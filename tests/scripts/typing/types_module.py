import types

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

def f(): yield
space = types.SimpleNamespace(a=1)
space.b = space
print(space, types.SimpleNamespace(a=1) == types.SimpleNamespace(a=1), list(vars(space)))
print(isinstance(f, types.FunctionType), isinstance(f(), types.GeneratorType), isinstance([].pop, types.BuiltinMethodType), types.NoneType)
print(types.MethodType(lambda self, x: self + x, 1)(2), types.new_class("K", (int,))(3))
source = {"a": 1}
view = types.MappingProxyType(source)
source["b"] = 2
print(view, repr(view), len(view), view.get("z"), view | {}, list(view.items()), view == source)
def assign(): view["c"] = 3
attempt(assign)
