def subject():
    print("evaluated")
    return 3

def run(value):
    match value:
        case 1 if (value := 2) == 0: return "wrong"
        case 2: return "rebound"
        case 1: return "original"

match subject():
    case 1 | 2: print("low")
    case 3: print(run(1))
