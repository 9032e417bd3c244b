import operator
for name in "add sub mul truediv floordiv mod pow lshift rshift and_ or_ xor lt le eq ne ge gt is_ is_not iadd ixor".split():
    print(name, getattr(operator, name)(7, 2))
print([apply(-3) for apply in (operator.neg, operator.pos, operator.abs, operator.inv, operator.not_, operator.truth)])
items = [1, 2, 1]
operator.setitem(items, 1, 5)
operator.iconcat(items, [7])
print(items, operator.contains(items, 5), operator.countOf(items, 1), operator.indexOf(items, 7), operator.length_hint(items))
try:
    operator.index(1.0)
except Exception as e:
    print(type(e).__name__, e)
try:
    operator.concat(1, 2)
except Exception as e:
    print(type(e).__name__, e)
