def run():
    try:
        for n in range(3):
            try:
                try:
                    if n == 0:
                        continue
                    return n
                finally:
                    print("inner", n)
            finally:
                print("middle", n)
    finally:
        print("outer")

print(run())
