def rebinds():
    value = 1
    try:
        return value
    finally:
        value = 2

def abandons_second_return():
    try:
        return "first"
    finally:
        for _ in range(1):
            try:
                return "second"
            finally:
                break

print(rebinds(), abandons_second_return())
