class Bag:
    pass

bag = Bag()
view = bag.__dict__
bag.a = 1
view["b"] = 2
view.update(c=3)
del view["a"]
print(view, bag.b, bag.c, hasattr(bag, "a"), vars(bag) is view)
