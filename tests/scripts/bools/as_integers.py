print(isinstance(True, int), issubclass(bool, int), isinstance(1, bool), type(True))
print(True == 1, False == 0.0, True > False, True < 2)
print("ab"[True], [5, 6][False], "x" * True, list(range(True)), True.bit_length(), True.real)
print({1: "one", True: "true", 0: "zero"})
