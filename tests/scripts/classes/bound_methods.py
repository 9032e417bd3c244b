class Greeter:
    def greet(self, name):
        return f"hi {name}"

g = Greeter()
method = g.greet
print(method("a"), Greeter.greet(None, "b"), method.__self__ is g, method.__func__ is Greeter.greet)
print(method == g.greet, method == Greeter().greet, method.__name__)
g.greet = lambda name: f"own {name}"
print(g.greet("c"), method("d"))
