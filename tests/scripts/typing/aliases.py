import types

def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

for alias in (list[int], dict[str, list[int | None]], tuple[int, ...], tuple[()], type[int], int | str | int, None | set[int], int | int):
    print(alias, type(alias))
print(list[int]("ab"), list[int].__origin__, (int | str).__args__, list[int] == list[int], (int | str) == (str | int), len({set[int], set[int]}))
print(isinstance(None, int | None), isinstance(1.0, (str, int | bytes)), issubclass(bool, int | str), isinstance(int | str, types.UnionType))
class Names(list[str]): pass
print(Names.__bases__, Names.__orig_bases__, Names[int], list.__class_getitem__(int))
attempt(lambda: isinstance([], list[int]))
attempt(lambda: int | 1)
attempt(lambda: None | None)
attempt(lambda: int[str])
attempt(lambda: list[int][str])
