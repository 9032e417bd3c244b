class Bag:
    pass

bag = Bag()
for n in range(300):
    setattr(bag, f"a{n}", n)
for n in range(0, 300, 2):
    delattr(bag, f"a{n}")
print(bag.a1, bag.a299, len(vars(bag)), hasattr(bag, "a298"))
