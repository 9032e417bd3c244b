zero, negative = 0.0, -0.0
print(zero == negative, negative < zero, bool(negative), abs(negative), int(negative))
print(negative + zero, negative + negative, negative - zero, 0 - zero, -zero, zero * -1, negative + 0)
print(max(zero, negative), max(negative, zero), {zero: "same key"}[negative])
print((0.0, -0.0, 0, False))
