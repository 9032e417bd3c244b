def run(how):
    for n in range(2):
        try:
            raise KeyError
        except KeyError as error:
            if how == "return": return "handler"
            if how == "break": break
            if how == "continue": continue
            if how == "raise": raise
        finally:
            print("finally", n)
    return "end"

for how in ("fall", "return", "break", "continue"):
    print(how, run(how))
try:
    run("raise")
except Exception as e:
    print(type(e).__name__, e)
