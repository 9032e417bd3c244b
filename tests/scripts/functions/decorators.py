def wrap(label):
    print("made", label)
    def decorate(function):
        print("applied", label)
        return lambda *args: f"{label}({function(*args)})"
    return decorate

@wrap("outer")
@[wrap][0]("inner")
def greet(name):
    return name

print(greet("x"))
