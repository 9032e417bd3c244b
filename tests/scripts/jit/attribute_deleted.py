class Box:
    size = 100

def run(box):
    box.size = 1
    total = 0
    try:
        for n in range(9000):
            total += box.size
            if n == 5000: del box.size
            if n == 7000: del Box.size
    except AttributeError as e:
        print(n, total, e)

run(Box())
