import json


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Level(int):
    def __repr__(self):
        return "Level"


class SetEncoder(json.JSONEncoder):
    def default(self, o):
        return sorted(o) if isinstance(o, set) else super().default(o)


text = '{"a": {"b": 1.50}, "c": [2, NaN]}'
print(json.loads(text, object_hook=lambda found: sorted(found)), json.loads(text, object_pairs_hook=list))
print(json.loads(text, parse_float=str, parse_int=float, parse_constant=len))
print(json.dumps([Level(3), b"x"], default=repr), json.dumps({"s": {2, 1}}, cls=SetEncoder))
attempt(lambda: json.dumps(range(1), cls=SetEncoder))
