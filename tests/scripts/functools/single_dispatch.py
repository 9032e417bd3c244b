from functools import singledispatch, singledispatchmethod

@singledispatch
def describe(value):
    return "thing"

@describe.register(int)
def _(value):
    return "int"

@describe.register
def _(value: list | tuple):
    return "sequence"

print([describe(value) for value in (1, True, [], (), "a")], describe.dispatch(bool)(0))
try:
    describe()
except Exception as e:
    print(type(e).__name__, e)

class Visitor:
    @singledispatchmethod
    def visit(self, node):
        return "other"

    @visit.register(str)
    def _(self, node):
        return "text"

print(Visitor().visit("a"), Visitor().visit(1))
