first, *rest = range(4)
*most, last = "abc"
a, *middle, z = 1, 2
*everything, = (1, 2)
print(first, rest, most, last, a, middle, z, everything)
