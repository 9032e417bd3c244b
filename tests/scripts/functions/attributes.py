def documented():
    """Says hello."""
    def inner(): pass
    return inner

print(documented.__name__, documented.__doc__, documented.__module__)
print(documented().__qualname__, documented().__doc__)
documented.calls = 1
documented.calls += 1
documented.__name__ = "renamed"
print(documented.__dict__, documented.__name__)
try:
    documented.missing
except Exception as e:
    print(type(e).__name__, e)
