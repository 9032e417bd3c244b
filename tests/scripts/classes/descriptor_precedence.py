class NonData:
    def __get__(self, instance, owner):
        return "descriptor"

class Data(NonData):
    def __set__(self, instance, value): pass

class Host:
    weak = NonData()
    strong = Data()

host = Host()
print(host.weak, host.strong)
host.__dict__.update(weak="instance", strong="instance")
print(host.weak, host.strong)
