from collections import defaultdict
groups = defaultdict(list)
for word in "ab ac bd".split():
    groups[word[0]].append(word)
print(groups, groups.get("z"), "z" in groups, len(groups), dict(groups), groups == dict(groups))
print(groups.copy(), groups | {1: 2}, {1: 2} | groups, defaultdict(int, {1: 2}, a=3), isinstance(groups, dict))
groups.default_factory = None
try:
    groups["z"]
except Exception as e:
    print(type(e).__name__, e)
try:
    defaultdict(1)
except Exception as e:
    print(type(e).__name__, e)

def tree():
    return defaultdict(tree)

root = tree()
root[1][2][3] = 4
print(list(root[1]), root[1][2][3])
