def run(body, final):
    for n in range(2):
        try:
            if body == "return": return "body"
            if body == "break": break
            if body == "continue": continue
            if body == "raise": raise KeyError("body")
        finally:
            print("F", end=" ")
            if final == "return": return "final"
            if final == "break": break
            if final == "continue": continue
            if final == "raise": raise ValueError("final")
        print("after", end=" ")
    return n

ways = ("fall", "return", "break", "continue", "raise")
for body in ways:
    for final in ways:
        try:
            print(body, final, run(body, final))
        except Exception as e:
            print(body, final, repr(e), repr(e.__context__))
