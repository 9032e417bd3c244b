class A: pass
class B: pass
class C: pass
class AB(A, B): pass
class BC(B, C): pass
class AC(A, C): pass
class All(AB, AC, BC): pass

print([c.__name__ for c in All.__mro__], All.mro() == list(All.__mro__))
B.who, C.who = "B", "C"
print(All.who, AC.who)
