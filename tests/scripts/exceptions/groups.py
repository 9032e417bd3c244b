try:
    raise ExceptionGroup("several", [ValueError(1), KeyError(2), ValueError(3)])
except* ValueError as group:
    print(group, group.exceptions)
except* KeyError as group:
    print(repr(group))
try:
    ExceptionGroup("none", [])
except Exception as e:
    print(type(e).__name__, e)
