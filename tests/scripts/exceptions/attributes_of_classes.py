for error in (OSError(2, "gone"), OSError(13, "no", "a.txt"), OSError(1, "x", "a", None, "b"), OSError("text"), IOError(), TimeoutError(1, "t")):
    print(repr(error), error, error.errno, error.strerror, error.filename)
error = SyntaxError("bad", ("dir/f.py", 3, 1, "x ="))
print(error, error.msg, error.lineno, error.text, SyntaxError("plain"), ImportError("m", name="n").name, ImportError("m").msg)
try:
    [].nothing
except AttributeError as e:
    print(e.name, e.obj, vars(e))
try:
    nothing
except NameError as e:
    print(e.name)
print(StopIteration(1, 2).value, SystemExit(1, 2).code, SystemExit().code, issubclass(UserWarning, Warning))
