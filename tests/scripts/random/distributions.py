# flags: --allow random
import random

draw = random.Random(7)
for name in "gauss normalvariate lognormvariate triangular gammavariate betavariate weibullvariate vonmisesvariate".split():
    print(name, [round(getattr(draw, name)(first, 2.5), 9) for first in (0.5, 1.0, 2.0)])
print(round(draw.expovariate(2), 9), round(draw.paretovariate(3), 9))
