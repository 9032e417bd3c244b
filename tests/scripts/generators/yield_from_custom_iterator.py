class Source:
    def __iter__(self): return self
    def __next__(self): return "next"
    def send(self, value): return f"sent {value}"
    def throw(self, error): return f"thrown {error!r}"
    def close(self): print("closed")

def outer():
    yield from Source()

g = outer()
print(next(g), g.send(1), g.send(None), g.throw(KeyError(2)))
g.close()
