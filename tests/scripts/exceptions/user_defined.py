class AppError(Exception):
    pass

class Rejected(AppError):
    def __init__(self, code):
        super().__init__(f"code {code}")
        self.code = code

class Quiet(AppError, KeyError):
    def __init__(self, a, b):
        pass
    def __str__(self):
        return "quiet"

for error in (Rejected(4), Quiet(1, 2)):
    try:
        raise error
    except AppError as e:
        print(e, repr(e), e.args, vars(e), isinstance(e, LookupError))
