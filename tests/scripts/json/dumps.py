import io
import json
data = {"b": [1, 2.5, None, (True,)], "a": {"é\n": "😀\"\x01"}, "c": [], "d": {}}
print(json.dumps(data), json.dumps(data, ensure_ascii=False, separators=(",", ":")), sep="\n")
print(json.dumps(data, indent=2), json.dumps(data, indent="\t", sort_keys=True), sep="\n")
print(json.dumps({1: 1e100, None: float("-inf"), 1.5: 2**80, False: 0}), json.dumps({(): 1, "k": 2}, skipkeys=True))
deep = []
for _ in range(40):
    deep = [deep]
stream = io.StringIO()
json.dump(deep, stream)
print(stream.getvalue())
