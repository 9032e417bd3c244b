class Manager:
    def __enter__(self):
        print("enter")
        return "value"
    def __exit__(self, *details):
        print("exit", details)

with Manager() as value:
    print(value)
print("after", value)
