class int:
    pass


class bool(int):
    __final_class__ = True


class float:
    pass
