class Plugin: pass
class First(Plugin): pass
class Second(Plugin): pass
class Third(First, Second): pass
class Oops(UnboundLocalError): pass

print(Plugin.__subclasses__(), Second.__subclasses__(), Third.__subclasses__())
print(NameError.__subclasses__(), UnboundLocalError.__subclasses__())
