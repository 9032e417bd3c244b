from dataclasses import dataclass, field

class Whole:
    def __set_name__(self, owner, name):
        self.name = "_" + name

    def __get__(self, instance, owner):
        return 0 if instance is None else getattr(instance, self.name)

    def __set__(self, instance, value):
        setattr(instance, self.name, int(value))

@dataclass
class Stock:
    boxes: int = Whole()
    crates: int = field(default=Whole())

print(Stock(1.5, 2.5), Stock.__dataclass_params__)
