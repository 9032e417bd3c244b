from itertools import combinations, combinations_with_replacement, permutations, product
for make in combinations, combinations_with_replacement, permutations:
    for pool in "", "a", "abcd":
        print([["".join(row) for row in make(pool, size)] for size in (0, 1, 3)])
print(list(product("ab", range(2))), list(product()), list(product("a", "")), len(list(product("abc", repeat=3))))
print(list(permutations([1, 2, 3])))
try:
    combinations("a", -1)
except Exception as e:
    print(type(e).__name__, e)
try:
    product("a", repeat=-1)
except Exception as e:
    print(type(e).__name__, e)
