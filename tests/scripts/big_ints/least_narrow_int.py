# flags: --max-int-bits 4096
import math

least = -(2**127)
print(abs(least), -least, least // -1, least * -1, divmod(least, -1), least % -1)
print(math.gcd(least, 0), math.lcm(least, 1), round(least, -1), least.bit_length(), pow(least, 1, 7), abs(least + 1))
