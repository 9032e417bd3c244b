match = [1]
case = _ = 2
match[0] = case
match match:
    case [case]:
        print(match, case, _)
match = print
match(case)
