def scale(value: int, factor: "float" = 2, *rest: str) -> list[int]:
    local: undefined_name = value * factor
    return local

count: int = 3
declared: str
print(scale("a"), count, scale.__annotations__)
try:
    declared
except Exception as e:
    print(type(e).__name__, e)
