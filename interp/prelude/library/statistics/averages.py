"""Averages and spreads. Ints and fractions are worked exactly, and floats to twice their precision."""

from collections import namedtuple
from fractions import Fraction
from math import erf, exp, fsum, hypot, isfinite, log, sqrt, tau

__all__ = (
    "NormalDist", "StatisticsError", "correlation", "covariance", "fmean", "geometric_mean", "harmonic_mean",
    "linear_regression", "mean", "median", "median_grouped", "median_high", "median_low", "mode", "multimode", "pstdev",
    "pvariance", "quantiles", "stdev", "variance",
)  # fmt: skip

_SPLITTER = 134217729.0


class StatisticsError(ValueError):
    pass


def _kind(data):
    """The type that a result for this data has, if it can: int, Fraction or float."""
    kind = int
    for x in data:
        if not isinstance(x, (int, float, Fraction)):
            raise TypeError(f"can't convert type '{_type_name(x)}' to numerator/denominator")
        if kind is not float and not isinstance(x, int):
            kind = float if isinstance(x, float) else Fraction
    return kind


def _as_kind(ratio, kind):
    return ratio if kind is Fraction else ratio.numerator if ratio.denominator == 1 else float(ratio)


def _product_terms(a, b):
    """Floats whose exact sum is `a * b`."""
    a_high, b_high = a * _SPLITTER - (a * _SPLITTER - a), b * _SPLITTER - (b * _SPLITTER - b)
    a_low, b_low = a - a_high, b - b_high
    return [a_high * b_high, a_high * b_low, a_low * b_high, a_low * b_low]


def _divide_sum(terms, count):
    """The exact sum over the count, as a float and a correction."""
    if not all(isfinite(term) for term in terms):
        return sum(terms), 0.0
    quotient = fsum(terms) / count
    return quotient, fsum(terms + [-quotient] * count) / count


def _spread(data, centre, lost, complaint):
    """The variance with `lost` degrees of freedom less, as a Fraction or a pair of floats, and the data's kind."""
    data = [*data]
    count = len(data)
    if count <= lost:
        raise StatisticsError(f"{complaint} requires at least {'two data points' if lost else 'one data point'}")
    if centre is not None:
        data = [x - centre for x in data]
        squares = [x * x for x in data]
        kind = _kind(squares)
        return _divide_sum(squares, count - lost) if kind is float else Fraction(sum(squares), count - lost), kind
    kind = _kind(data)
    if kind is not float:
        return Fraction(count * sum(x * x for x in data) - sum(data) ** 2, count * (count - lost)), kind
    centre, terms = mean(data), []
    for x in data:
        near = x - centre
        terms += _product_terms(near, near)
        terms.append(2.0 * near * fsum((x, -centre, -near)) if isfinite(near) else near)
    if isfinite(centre):
        terms.append(-(fsum(data + [-centre] * count) ** 2) / count)
    return _divide_sum(terms, count - lost), kind


def _variance(spread, kind):
    return spread[0] + spread[1] if kind is float else _as_kind(spread, kind)


def _deviation(spread, kind):
    if kind is not float:
        spread = float(spread), float(spread - Fraction(float(spread)))
    root = sqrt(spread[0])
    if not root or not isfinite(root):
        return root
    return root + fsum([*spread, *_product_terms(root, -root)]) / (2.0 * root)


def mean(data):
    data = [*data]
    if not data:
        raise StatisticsError("mean requires at least one data point")
    kind = _kind(data)
    if kind is float:
        return sum(_divide_sum(data, len(data)))
    return _as_kind(Fraction(sum(data), len(data)), kind)


def fmean(data, weights=None):
    data = [*data]
    if not data:
        raise StatisticsError("fmean requires at least one data point")
    if weights is None:
        return fsum(data) / len(data)
    weights = [*weights]
    if len(weights) != len(data):
        raise StatisticsError("data and weights must be the same length")
    if not fsum(weights):
        raise StatisticsError("sum of weights must be non-zero")
    return fsum([x * weight for x, weight in zip(data, weights)]) / fsum(weights)


def geometric_mean(data):
    data = [*data]
    if not data or min(data) <= 0:
        raise StatisticsError("geometric mean requires a non-empty dataset containing positive numbers")
    return exp(fmean([log(x) for x in data]))


def harmonic_mean(data, weights=None):
    data = [*data]
    if not data:
        raise StatisticsError("harmonic_mean requires at least one data point")
    is_lone = len(data) == 1 and weights is None
    weights = [1] * len(data) if weights is None else [*weights]
    if len(weights) != len(data):
        raise StatisticsError("Number of weights does not match data size")
    if min(data + weights) < 0:
        raise StatisticsError("harmonic mean does not support negative values")
    if is_lone or any(weight and not x for x, weight in zip(data, weights)):
        return data[0] if is_lone else 0
    if not any(weights):
        raise StatisticsError("Weighted sum must be positive")
    shares = [weight / x for x, weight in zip(data, weights) if weight]
    if _kind(shares) is not float:
        return sum(weights) / sum(shares)
    near = sum(weights) / (total := fsum(shares))
    rest = fsum([*weights, *_product_terms(-near, total), -near * fsum(shares + [-total])])
    return near + rest / total


def _middles(data):
    data = sorted(data)
    if not data:
        raise StatisticsError("no median for empty data")
    return data[(len(data) - 1) // 2 : len(data) // 2 + 1]


def median(data):
    middles = _middles(data)
    return middles[0] if len(middles) == 1 else (middles[0] + middles[1]) / 2


def median_low(data):
    return _middles(data)[0]


def median_high(data):
    return _middles(data)[-1]


def median_grouped(data, interval=1.0):
    data = sorted(data)
    middle = _middles(data)[-1]
    below = len([x for x in data if x < middle])
    try:
        interval, centre = float(interval), float(middle)
    except ValueError:
        raise TypeError("Value cannot be converted to a float") from None
    return centre - interval / 2.0 + interval * (len(data) / 2 - below) / data.count(middle)


def multimode(data):
    counts = {}
    for x in data:
        counts[x] = counts.get(x, 0) + 1
    most = max(counts.values(), default=0)
    return [x for x, count in counts.items() if count == most]


def mode(data):
    modes = multimode(data)
    if not modes:
        raise StatisticsError("no mode for empty data")
    return modes[0]


def quantiles(data, *, n=4, method="exclusive"):
    data = sorted(data)
    if n < 1:
        raise StatisticsError("n must be at least 1")
    if len(data) < 2:
        raise StatisticsError("must have at least two data points")
    if method not in ("inclusive", "exclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    cuts = []
    for cut in range(1, n):
        # The cut's position among the data, in n-ths of a place.
        place = cut * (len(data) - 1) if method == "inclusive" else cut * (len(data) + 1) - n
        below = min(max(place // n, 0), len(data) - 2)
        share = place - below * n
        cuts.append((data[below] * (n - share) + data[below + 1] * share) / n)
    return cuts


def variance(data, xbar=None):
    return _variance(*_spread(data, xbar, 1, "variance"))


def pvariance(data, mu=None):
    return _variance(*_spread(data, mu, 0, "pvariance"))


def stdev(data, xbar=None):
    return _deviation(*_spread(data, xbar, 1, "stdev"))


def pstdev(data, mu=None):
    return _deviation(*_spread(data, mu, 0, "pstdev"))


def _moments(x, y, name):
    """The sums of the products of the deviations: x with y, x with x, and y with y."""
    if len(x) != len(y):
        raise StatisticsError(f"{name} requires that both inputs have same number of data points")
    if len(x) < 2:
        raise StatisticsError(f"{name} requires at least two data points")
    x, y = [[value - centre for value in data] for data in (x, y) for centre in [fmean(data)]]
    return [fsum([a * b for a, b in zip(*pair)]) for pair in ((x, y), (x, x), (y, y))]


def covariance(x, y, /):
    return _moments(x, y, "covariance")[0] / (len(x) - 1)


def correlation(x, y, /):
    both, first, second = _moments(x, y, "correlation")
    if not first * second:
        raise StatisticsError("at least one of the inputs is constant")
    return both / sqrt(first * second)


LinearRegression = namedtuple("LinearRegression", ("slope", "intercept"), module="statistics")


def linear_regression(x, y, /, *, proportional=False):
    both, spread, _ = _moments(x, y, "linear regression")
    if proportional:
        both, spread = fsum([a * b for a, b in zip(x, y)]), fsum([a * a for a in x])
    if not spread:
        raise StatisticsError("x is constant")
    slope = both / spread
    return LinearRegression(slope, 0.0 if proportional else fmean(y) - slope * fmean(x))
