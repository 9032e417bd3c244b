error = ValueError("x")
print(hasattr(error, "__notes__"), error.__traceback__, error.with_traceback(None) is error)
error.add_note("first")
error.add_note("second")
print(error.__notes__, error)
try:
    error.add_note(3)
except Exception as e:
    print(type(e).__name__, e)
