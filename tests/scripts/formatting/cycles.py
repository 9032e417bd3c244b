def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


items = [1]
table = {"items": items}
pair = (items, table)
items += [items, table, pair]
print(items, table, pair, sep="\n")


class Failing:
    def __repr__(self):
        raise ValueError("no repr")


holder = [Failing()]
attempt(lambda: repr(holder))
holder[0] = holder.copy
print(repr(holder)[:2])
deep = []
for _ in range(3000):
    deep = [deep]
try:
    repr(deep)
except RecursionError:
    print("too deep")
