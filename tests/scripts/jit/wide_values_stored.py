class Box: pass

def run():
    box, items, table = Box(), [0], {}
    for n in range(6000):
        value = n << 35
        box.value = items[0] = table["k"] = value
        if n in (4095, 4096, 5999):
            print(box.value, items, table)

run()
