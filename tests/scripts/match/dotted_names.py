class Colour:
    RED = 1
    GREEN = 2

for value in (1, 2.0, {1: "key"}, 3):
    match value:
        case Colour.RED: print("red")
        case Colour.GREEN: print("green")
        case {Colour.RED: found}: print(found)
        case _: print("unknown")
