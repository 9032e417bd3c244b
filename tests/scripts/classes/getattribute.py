class Watched:
    def __getattribute__(self, name):
        print("get", name)
        return object.__getattribute__(self, name)
    def __getattr__(self, name):
        return "fallback"
    def __len__(self):
        return 3

w = Watched()
print(w.__len__(), len(w), w.missing)
