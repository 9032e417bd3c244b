class Named:
    def __init__(self, name):
        print("make", name)
        self.name = name
    def __enter__(self):
        print("enter", self.name)
        return self.name
    def __exit__(self, kind, error, trace):
        print("exit", self.name, kind)
        return self.name == "ab"

with Named("a") as a, Named(a + "b"), Named("c"):
    raise ValueError
with (
    Named("xy") as (x, y),
    Named("z") as z,
):
    print(x, y, z)
