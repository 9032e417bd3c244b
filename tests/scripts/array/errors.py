from array import array


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


show(lambda: array("z"))
show(lambda: array(1))
show(lambda: array("b", [128]))
show(lambda: array("B", [-1]))
show(lambda: array("i", [1.0]))
show(lambda: array("d", ["1"]))
show(lambda: array("i", "ab"))
show(lambda: array("h", b"a"))
show(lambda: array("b")[0])
show(lambda: array("b")["0"])
show(lambda: array("b").pop())
show(lambda: array("b").remove(1))
show(lambda: array("b").__setitem__(0, 1))
show(lambda: array("b") + array("B"))
show(lambda: array("b") + [1])
show(lambda: array("b").extend(array("B")))
show(lambda: array("u", [1]))
