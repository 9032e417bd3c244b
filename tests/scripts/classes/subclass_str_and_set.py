class Name(str):
    def shout(self):
        return self.upper() + "!"

class Tags(set):
    pass

n = Name("ada")
print(n.shout(), n == "ada", {"ada": 1}[n], type(n + "x").__name__, "-".join([n, n]))
print(Tags([1]), Tags(), Tags([1]) == {1}, type(Tags() | Tags()).__name__)
