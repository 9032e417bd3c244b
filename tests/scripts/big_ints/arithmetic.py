# flags: --max-int-bits 4096
numbers = [2**127, -(2**127) - 1, 3**100, -(2**200), 2**126, -7]
for a in numbers:
    print(-a, +a, ~a, abs(a), a**3, a << 70, a >> 70, a >> 2**200, a.bit_length(), a.bit_count())
    for b in numbers:
        print(a + b, a - b, a * b, divmod(a, b), a / b, a & b, a | b, a ^ b, a < b, a == b)
print(2**200 // 2**199, [5, 6][2**200 // 2**200], (-1) ** 2**200, 0 << 2**200, round(3**100, -40))
print(pow(3, 2**200, 2**255 - 19), pow(-(7**90), 5, -(10**40)), pow(7**90, -1, 2**255 - 19))
