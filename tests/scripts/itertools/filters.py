import itertools as it
small = lambda n: n < 3
print(list(it.takewhile(small, [1, 5, 2])), list(it.dropwhile(small, [1, 5, 2])), list(it.filterfalse(None, [0, 1])))
print(list(it.compress("abc", [1, 0, 1])), list(it.starmap(pow, [(2, 3)])), list(it.pairwise("abc")))
print(list(it.accumulate([1, 2, 3])), list(it.accumulate([1, 3, 2], max, initial=2)), list(it.accumulate([])))
print(list(it.chain("a", [], (1,))), list(it.chain.from_iterable(["ab", "c"])))
print(list(it.zip_longest("abc", [1], fillvalue="-")), list(it.zip_longest()))
first, second = it.tee(iter("abc"))
print(next(first), list(second), list(first))
try:
    list(it.chain(1))
except Exception as e:
    print(type(e).__name__, e)
