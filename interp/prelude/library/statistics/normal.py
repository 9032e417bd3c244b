# The rational functions of Wichura's algorithm AS 241, from the highest power down.
_CENTRE_TOP = (
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946, 1971.5909503065513,
    133.14166789178438, 3.3871328727963665,
)  # fmt: skip
_CENTRE_BOTTOM = (
    5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751, 687.1870074920579,
    42.31333070160091, 1.0,
)  # fmt: skip
_NEAR_TOP = (
    0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684, 3.6478483247632045,
    5.769497221460691, 4.630337846156546, 1.4234371107496835,
)  # fmt: skip
_NEAR_BOTTOM = (
    1.0507500716444169e-09, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008, 0.6897673349851,
    1.6763848301838038, 2.053191626637759, 1.0,
)  # fmt: skip
_FAR_TOP = (
    2.0103343992922881e-07, 2.7115555687434876e-05, 0.0012426609473880784, 0.026532189526576124, 0.29656057182850487,
    1.7848265399172913, 5.463784911164114, 6.657904643501103,
)  # fmt: skip
_FAR_BOTTOM = (
    2.0442631033899397e-15, 1.421511758316446e-07, 1.8463183175100548e-05, 0.0007868691311456133, 0.014875361290850615,
    0.1369298809227358, 0.599832206555888, 1.0,
)  # fmt: skip


def _polynomial(x, coefficients):
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


def _standard_quantile(p):
    offset = p - 0.5
    if abs(offset) <= 0.425:
        x = 0.180625 - offset * offset
        return _polynomial(x, _CENTRE_TOP) * offset / _polynomial(x, _CENTRE_BOTTOM)
    x = sqrt(-log(p if offset < 0.0 else 1.0 - p))
    x, top, bottom = (x - 1.6, _NEAR_TOP, _NEAR_BOTTOM) if x <= 5.0 else (x - 5.0, _FAR_TOP, _FAR_BOTTOM)
    distance = _polynomial(x, top) / _polynomial(x, bottom)
    return -distance if offset < 0.0 else distance


def _require_spread(distribution, method):
    if not distribution._sigma:
        raise StatisticsError(f"{method}() not defined when sigma is zero")


class NormalDist:
    __slots__ = ("_mu", "_sigma")

    def __init__(self, mu=0.0, sigma=1.0):
        if sigma < 0.0:
            raise StatisticsError("sigma must be non-negative")
        self._mu, self._sigma = float(mu), float(sigma)

    @classmethod
    def from_samples(cls, data):
        data = [*data]
        deviation = stdev(data)
        return cls(mean(data), deviation)

    mean = median = mode = property(lambda self: self._mu)
    stdev = property(lambda self: self._sigma)
    variance = property(lambda self: self._sigma * self._sigma)

    def samples(self, n, *, seed=None):
        import random

        gauss = random.gauss if seed is None else random.Random(seed).gauss
        return [gauss(self._mu, self._sigma) for _ in range(n)]

    def pdf(self, x):
        _require_spread(self, "pdf")
        offset = x - self._mu
        return exp(offset * offset / (-2.0 * self.variance)) / sqrt(tau * self.variance)

    def cdf(self, x):
        _require_spread(self, "cdf")
        return 0.5 * (1.0 + erf((x - self._mu) / (self._sigma * sqrt(2.0))))

    def inv_cdf(self, p):
        if p <= 0.0 or p >= 1.0:
            raise StatisticsError("p must be in the range 0.0 < p < 1.0")
        if not self._sigma:
            raise StatisticsError("cdf() not defined when sigma at or below zero")
        return self._mu + _standard_quantile(p) * self._sigma

    def quantiles(self, n=4):
        return [self.inv_cdf(cut / n) for cut in range(1, n)]

    def zscore(self, x):
        _require_spread(self, "zscore")
        return (x - self._mu) / self._sigma

    def overlap(self, other):
        if not isinstance(other, NormalDist):
            raise TypeError("Expected another NormalDist instance")
        narrow, wide = sorted((self, other), key=lambda each: (each._sigma, each._mu))
        _require_spread(narrow, "overlap")
        gap, growth = abs(wide._mu - narrow._mu), wide.variance - narrow.variance
        if not growth:
            return 1.0 - erf(gap / (2.0 * narrow._sigma * sqrt(2.0)))
        # The densities cross at two points.
        middle = narrow._mu * wide.variance - wide._mu * narrow.variance
        reach = narrow._sigma * wide._sigma * sqrt(gap * gap + growth * log(wide.variance / narrow.variance))
        return 1.0 - sum(
            [abs(wide.cdf(x) - narrow.cdf(x)) for x in ((middle + reach) / growth, (middle - reach) / growth)]
        )

    def __add__(self, other):
        if isinstance(other, NormalDist):
            return NormalDist(self._mu + other._mu, hypot(self._sigma, other._sigma))
        return NormalDist(self._mu + other, self._sigma)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -(self - other)

    def __mul__(self, factor):
        return NormalDist(self._mu * factor, self._sigma * abs(factor))

    def __truediv__(self, divisor):
        return NormalDist(self._mu / divisor, self._sigma / abs(divisor))

    __radd__, __rmul__ = __add__, __mul__

    def __pos__(self):
        return NormalDist(self._mu, self._sigma)

    def __neg__(self):
        return NormalDist(-self._mu, self._sigma)

    def __eq__(self, other):
        return (
            self._mu == other._mu and self._sigma == other._sigma if isinstance(other, NormalDist) else NotImplemented
        )

    def __hash__(self):
        return hash((self._mu, self._sigma))

    def __repr__(self):
        return f"{_type_name(self)}(mu={self._mu!r}, sigma={self._sigma!r})"
