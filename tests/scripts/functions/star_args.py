def gather(first, second=0, *rest):
    return first, second, rest

print(gather(1), gather(1, 2), gather(1, 2, 3, 4))
print(gather(*"ab", 3, *range(2)), gather(*[], 1))
print(len(gather(*range(1000))[2]))
try:
    gather(*5)
except Exception as e:
    print(type(e).__name__, e)
