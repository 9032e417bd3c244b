from itertools import groupby
print([(key, "".join(group)) for key, group in groupby("aaBbca", str.lower)], [key for key, _ in groupby("aabcc")])
print([(key, list(group)) for key, group in list(groupby("aab"))], list(groupby([])))
groups = groupby("aaab")
_, first = next(groups)
print(next(first), next(groups)[0], list(first))
