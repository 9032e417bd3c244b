class Mapping:
    def keys(self):
        return ["a", "b"]
    def __getitem__(self, key):
        return key * 2

print(dict(Mapping()), {**Mapping()}, (lambda **k: k)(**Mapping()))
