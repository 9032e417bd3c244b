class Box:
    def __init__(self):
        self.size = 1

def run(box):
    total = 0
    for n in range(8000):
        box.size = 2
        total += box.size
        if n == 6000:
            Box.size = property(lambda self: 50, lambda self, value: None)
    return total

print(run(Box()))
