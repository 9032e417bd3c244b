import json
import types
from json.decoder import JSONDecodeError

def supply(name):
    if name.startswith("_"):
        raise AttributeError(f"no {name}")
    return name.upper()

made = types.ModuleType("made")
made.real = 1
print(hasattr(made, "other"))
made.__getattr__ = supply
made.__dir__ = lambda: ["b", "a"]
print(made.real, made.other, getattr(made, "_hidden", None), dir(made))

print(json.encoder.JSONEncoder is json.JSONEncoder, json.decoder.JSONDecodeError is JSONDecodeError)
try:
    json.missing
except AttributeError as error:
    print(error)
