from collections import ChainMap
outer = {"a": 1, "b": 2}
scope = ChainMap(outer).new_child({"b": 3})
scope["c"] = 4
print(scope, scope["a"], scope["b"], len(scope), list(scope.items()), scope.parents, scope.get("z"), dict(scope))
print(scope == {"a": 1, "b": 3, "c": 4}, scope.pop("b"), scope["b"], scope | {"d": 5})
try:
    del scope["a"]
except Exception as e:
    print(type(e).__name__, e)
try:
    scope["z"]
except Exception as e:
    print(type(e).__name__, e)
