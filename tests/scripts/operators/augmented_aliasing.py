items = alias = [1]
items += (2,)
items *= 2
print(alias)
pair = same = (1,)
pair += (2,)
print(pair, same)
holder = ([],)
try:
    holder[0] += [1]
except Exception as e:
    print(type(e).__name__, e)
print(holder)
