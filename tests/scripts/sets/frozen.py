frozen = frozenset([1, 2])
print({frozen: "found"}[frozenset([2, 1])], {1, 2} in {frozen})
print(type(frozen | {3}).__name__, type({3} | frozen).__name__)
alias = frozen
alias |= {3}
print(len(frozen), len(alias))
try:
    frozen.add(3)
except Exception as e:
    print(type(e).__name__, e)
