def attempt(action):
    try:
        print(action())
    except Exception as e:
        print(type(e).__name__, e)

tree = ExceptionGroup("all", [ValueError(1), ExceptionGroup("some", [KeyError(2), ValueError(3)])])
print(tree.split(ValueError), tree.subgroup(lambda e: e.args == (2,)), tree.subgroup(OSError), tree.subgroup(Exception) is tree)
print(ExceptionGroup.__mro__, type(BaseExceptionGroup("", [KeyError()])), type(BaseExceptionGroup("", [SystemExit()])))
attempt(lambda: ExceptionGroup("", [SystemExit()]))
attempt(lambda: ExceptionGroup("", [1]))
attempt(lambda: tree.split(1))

def handle(error, action):
    try:
        try:
            raise error
        except* KeyError as part:
            print("caught", repr(part))
            if action == "again": raise
            if action == "other": raise OSError
    except BaseException as e:
        print("left", repr(e))

for error in (tree, KeyError(4), ValueError(5), ExceptionGroup("one", [KeyError(6)])):
    for action in ("nothing", "again", "other"):
        handle(error, action)
