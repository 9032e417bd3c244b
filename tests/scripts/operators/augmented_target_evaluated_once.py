class Box:
    count = 1

box, table = Box(), {"k": 1}

def pick(label, value):
    print(label)
    return value

pick("table", table)[pick("key", "k")] += pick("amount", 2)
pick("box", box).count *= pick("factor", 5)
print(table, box.count, Box.count)
