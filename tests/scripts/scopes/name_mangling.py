class Safe:
    __limit = 3
    def __init__(self):
        self.__code = 7
        self.__plain__ = 1
    def __check(self):
        return self.__code + self.__limit
    def open(self):
        return (lambda: self.__check())()

safe = Safe()
print(safe.open(), safe._Safe__code, vars(safe))
try:
    safe.__code
except Exception as e:
    print(type(e).__name__, e)
