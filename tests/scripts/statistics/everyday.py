import statistics
from fractions import Fraction


def show(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(type(error).__name__, error)


names = "mean fmean median median_low median_high mode multimode variance pvariance stdev pstdev quantiles harmonic_mean"
for data in ([1, 2, 2, 7], [0.1, 0.2, 0.3], [1e9 + 0.1, 1e9 + 0.3, 1e9], [Fraction(1, 2), Fraction(2, 3), 4]):
    print([getattr(statistics, name)(data) for name in names.split()])
print(statistics.covariance([1, 2, 4], [2, 1, 9]), statistics.correlation([1, 2, 4], [2, 1, 9]))
print(round(statistics.geometric_mean([2, 8]), 9), statistics.fmean([1, 3], [3, 1]), statistics.variance([1, 3], 0))
show(lambda: statistics.mean([]))
show(lambda: statistics.stdev([1]))
show(lambda: statistics.median([]))
show(lambda: statistics.mean(["1"]))
