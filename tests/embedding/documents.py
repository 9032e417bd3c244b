import bisect
import copy
import heapq
import json
import operator
import runtime

LIST_CHANGES = [
    ("append", 1), ("extend", [1]), ("insert", 0, 1), ("pop",), ("remove", 1), ("clear",), ("reverse",), ("sort",),
    ("__setitem__", 0, 1), ("__setitem__", slice(None), []), ("__delitem__", 0), ("__iadd__", [1]), ("__imul__", 2),
    ("__init__",),
]
DICT_CHANGES = [
    ("update", {"a": 1}), ("setdefault", "a"), ("pop", "user"), ("popitem",), ("clear",), ("__setitem__", "a", 1),
    ("__delitem__", "user"), ("__ior__", {"a": 1}), ("__init__", {"a": 1}),
]


def refused(change, *args):
    try:
        change(*args)
    except (TypeError, AttributeError) as error:
        assert "read-only" in str(error), (change, error)
    else:
        raise AssertionError(change)


def check():
    document = runtime.input
    numbers, user = document["numbers"], document["user"]
    for target, cls, changes in [(numbers, list, LIST_CHANGES), (document, dict, DICT_CHANGES)]:
        for name, *args in changes:
            refused(getattr(target, name), *args)
            refused(getattr(cls, name), target, *args)
    refused(operator.setitem, user["tags"], 0, 1)
    refused(operator.iadd, numbers, [1])
    refused(operator.imul, numbers, 2)
    refused(operator.ior, user, {"a": 1})
    refused(heapq.heapify, numbers)
    refused(heapq.heappush, numbers, 0)
    refused(bisect.insort, numbers, 0)
    refused(setattr, user, "name", 1)
    refused(setattr, runtime, "input", 1)
    refused(delattr, runtime, "data")

    assert isinstance(user, dict) and isinstance(numbers, list) and runtime.data == {}
    assert numbers == [3, 1, 2] == list(numbers) and [3, 1, 2] == numbers and sorted(numbers) == [1, 2, 3]
    assert numbers + [4] == [*numbers, 4] and numbers[1:] == [1, 2] and sum(numbers) == 6 and 2 in numbers
    assert {**user} == dict(user) == user == user | {} and ",".join(user["tags"]) == "a,b"
    assert repr(user) == "{'name': 'Ada Lovelace', 'tags': ['a', 'b']}"
    match document:
        case {"user": {"tags": [first, _]}}:
            pass
    assert first == "a"
    copy.deepcopy(document)["user"]["tags"].clear()
    copy.copy(numbers).clear()
    user.copy().clear()
    (user | {}).clear()
    numbers[:].clear()
    (numbers * 1).clear()
    print(json.dumps(document))
