class Animal:
    legs = 4
    def describe(self):
        return f"{self.sound()} on {self.legs}"
    def sound(self):
        raise NotImplementedError("no sound")

class Bird(Animal):
    legs = 2
    def sound(self):
        return "tweet"

print(Bird().describe(), Bird.__bases__, Bird.__base__, Animal.__bases__)
Animal.added = "later"
print(Bird().added)
try:
    Animal().describe()
except Exception as e:
    print(type(e).__name__, e)
