def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

class A:
    x = 1
    def f(self): pass

view = A.__dict__
A.y = 2
print(type(view).__name__, [name for name in view if name[0] != "_"], view["y"], "f" in view, view.get("z"), view["__module__"])
def assign(): view["x"] = 2
attempt(assign)
attempt(lambda: view["__qualname__"])
attempt(lambda: A().__qualname__)
attempt(lambda: setattr(A, "__name__", 1))
A.__qualname__, A.__doc__ = "Outer.A", "Text."
print(A, A.__name__, A().__doc__, A.__base__, object.__base__, A.__annotations__, type(len).__module__, "append" in vars(list))
