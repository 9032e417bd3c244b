from contextlib import ExitStack, suppress, closing, nullcontext

class Door:
    def close(self): print("closed")

with ExitStack() as stack:
    stack.enter_context(closing(Door()))
    stack.enter_context(suppress(LookupError))
    stack.callback(print, "callback", end="!\n")
    print(stack.enter_context(nullcontext(5)))
    raise KeyError
try:
    with ExitStack() as stack:
        stack.callback(lambda: [][0])
        stack.callback(lambda: 1 / 0)
        raise KeyError
except IndexError as e:
    print(repr(e.__context__), repr(e.__context__.__context__))
with ExitStack() as stack:
    stack.callback(print, "moved")
    later = stack.pop_all()
print("after")
later.close()
