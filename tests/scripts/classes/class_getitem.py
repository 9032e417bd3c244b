class Box:
    def __class_getitem__(cls, item):
        return cls.__name__, item

class Plain: pass

print(Box[int], Box[1, 2], list[int], dict[str, list[int]])
try:
    Plain[int]
except Exception as e:
    print(type(e).__name__, e)
