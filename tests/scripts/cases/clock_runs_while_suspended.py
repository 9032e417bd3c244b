try:
    ask_operator
except NameError:            # stand-in for when no host supplies it
    def ask_operator(step):
        return step * 10

print([ask_operator(step) for step in (1, 2, 3)])
