import io
import json
print(json.loads(' {"a": [1, -2.5, 1e3, true, false, null, {}, []], "long key": {"b": "c"}, "a2": -0.0} '))
print(json.loads(r'"\u00e9\ud83d\ude00\n\/é"'), json.loads("[NaN, -Infinity, 123456789012345678901234, 0.1234567890123456789]"))
print(json.loads(b'{"k": 1, "k": 2}'), json.loads("[1]".encode("utf-16")), json.load(io.StringIO("7")))
print(json.JSONDecoder().raw_decode('"é" rest'), repr(json.loads('"\t"', strict=False)))
