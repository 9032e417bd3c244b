import json


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


for text in ["", "[1,]", "[1 2]", '{"a" 1}', "{1: 2}", '{"a": 1,}', '"abc', '"\\q"', '"\\u12"', '"\n"', "1 2", "01", "\ufeff1"]:
    attempt(lambda: json.loads(text))
    attempt(lambda: json.loads(text, object_hook=dict))
try:
    json.loads('{\n  "é": tru\n}')
except ValueError as error:
    print(error.msg, error.pos, error.lineno, error.colno)
try:
    json.loads("[" * 2000)
except RecursionError:
    print("too deep")
cycle = []
cycle.append({"again": cycle})
attempt(lambda: json.loads(1))
attempt(lambda: json.dumps(cycle))
attempt(lambda: json.dumps({1}))
attempt(lambda: json.dumps({(1,): 2}))
attempt(lambda: json.dumps([float("nan")], allow_nan=False))
