class Egg:
    def speak(self): return "..."

class Hen:
    def speak(self): return f"cluck {self.name}"

bird = Egg()
bird.name = "Ada"
bird.__class__ = Hen
print(bird.speak(), isinstance(bird, Egg))
try:
    bird.__class__ = 5
except Exception as e:
    print(type(e).__name__, e)
