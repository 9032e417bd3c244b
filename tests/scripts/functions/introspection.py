def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

def f(a, /, b=1, *rest, c=2, **more):
    local = a

code = f.__code__
print(code.co_name, code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount, code.co_varnames, code.co_flags)
print(f.__defaults__, f.__kwdefaults__, f.__annotations__, f.__dict__)
f.__dict__["tag"] = 1
f.other = 2
f.__doc__ = "Text."
print(f.tag, vars(f), len.__name__, [].append.__qualname__, [1].append.__self__, dict.fromkeys.__name__)
attempt(lambda: setattr(f, "__name__", 1))
items = []
print(items.append == items.append, items.append == [].append, items.append == items.pop, callable(f), callable(1), callable(int))
