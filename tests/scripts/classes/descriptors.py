class Logged:
    def __set_name__(self, owner, name):
        print("named", owner.__name__, name)
    def __get__(self, instance, owner):
        return instance is None, owner.__name__
    def __set__(self, instance, value):
        print("set", value)
    def __delete__(self, instance):
        print("delete")

class Host:
    field = Logged()

host = Host()
host.field = 1
del host.field
print(host.field, Host.field)
