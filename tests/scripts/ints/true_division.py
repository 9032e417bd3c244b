print(7 / 2, -7 / 2, 6 / 3, 0 / 5, 0 / -5, 1 / 3)
print(2**47 / 3, 2**63 / 3, 10**38 / 10**19, 1 / 2**126)
# Converting each side to a float first would round twice.
print((2**53 + 1) / 3, (2**54 + 3) / (2**54 + 1), (10**30 + 1) / (10**15 + 7))
