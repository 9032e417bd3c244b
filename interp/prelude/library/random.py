"""Pseudo-random numbers, if the host grants them. A seed gives the same sequence as in CPython."""

from math import acos, cos, exp, floor, isfinite, log, sin, sqrt

_TAU = 6.283185307179586
_WORDS = 625
_STATE_VERSION = 3


@native("entropy")
def _entropy(): ...


@native("seed")
def _seed(state, key): ...


@native("fraction")
def _fraction(state): ...


@native("bits")
def _bits(state, count): ...


@native("sha512", makes="bytes")
def _sha512(data): ...


if _entropy() is None:
    raise ImportError("the host has not granted 'random' (use --allow random)")


def _key(seed):
    """The words that a seed stands for, as bytes, low one first."""
    if seed is None:
        # Its length is fixed, so that the instruction count is too.
        return _entropy().to_bytes(8, "little")
    if isinstance(seed, (str, bytes, bytearray)):
        data = seed.encode() if isinstance(seed, str) else bytes(seed)
        key = (data + _sha512(data))[::-1]
    elif isinstance(seed, (int, float)):
        number = abs(seed) if isinstance(seed, int) else hash(seed) % (1 << 64)
        key = number.to_bytes(number.bit_length() // 8 + 1, "little")
    else:
        raise TypeError("The only supported seed types are: None,\nint, float, str, bytes, and bytearray.")
    key = key.rstrip(b"\0") or b"\0"
    return key + bytes(-len(key) % 4)


def _random_bytes(state, bits):
    """So many bits, low byte first."""
    data = bytearray()
    for left in range(bits, 0, -32):
        data += _bits(state, left).to_bytes(4, "little")
    return bytes(data[: (bits + 7) // 8])


def _whole(number, what):
    if isinstance(number, float):
        if not number.is_integer():
            raise ValueError(f"non-integer {what} for randrange()")
        return int(number)
    return _index(number)


def _running_totals(numbers):
    totals = []
    for number in numbers:
        totals.append(totals[-1] + number if totals else number)
    return totals


def _first_above(totals, point):
    """The position of the first total above `point`, or else of the last one."""
    low, high = 0, len(totals) - 1
    while low < high:
        middle = (low + high) >> 1
        if point < totals[middle]:
            high = middle
        else:
            low = middle + 1
    return low


class Random:
    def __new__(cls, /, *args, **kwargs):
        self = object.__new__(cls)
        self._state = bytearray(4 * _WORDS)
        Random.seed(self, 0)
        return self

    def __init__(self, x=None):
        self.seed(x)

    def seed(self, a=None, version=2):
        if version != 2 and isinstance(a, (str, bytes, bytearray)):
            raise NotImplementedError("only version 2 of seeding from text is supported")
        _seed(self._state, _key(a))
        self.gauss_next = None

    def getstate(self):
        words = [int.from_bytes(self._state[start : start + 4], "little") for start in range(0, 4 * _WORDS, 4)]
        return _STATE_VERSION, tuple(words), self.gauss_next

    def setstate(self, state):
        version, words, pending = state
        if version != _STATE_VERSION or len(words) != _WORDS or not 0 <= words[-1] < _WORDS:
            raise ValueError("invalid state")
        self._state = bytearray().join([word.to_bytes(4, "little") for word in words])
        self.gauss_next = pending

    def random(self):
        return _fraction(self._state)

    def getrandbits(self, k, /):
        k = _index(k)
        if 0 < k <= 32:
            return _bits(self._state, k)
        if k < 0:
            raise ValueError("number of bits must be non-negative")
        return int.from_bytes(_random_bytes(self._state, k), "little")

    def randbytes(self, n):
        if n < 0:
            raise ValueError("number of bits must be non-negative")
        return _random_bytes(self._state, 8 * n)

    def __init_subclass__(cls, /, **kwargs):
        # A subclass that brings its own `random` alone has its integers drawn from that too.
        if cls.random is not Random.random and cls.getrandbits is Random.getrandbits:
            cls._below = Random._below_by_fractions

    def _below(self, limit):
        width = limit.bit_length()
        while (drawn := self.getrandbits(width)) >= limit:
            pass
        return drawn

    def _below_by_fractions(self, limit):
        steps = 1 << 53
        if limit >= steps:
            return floor(self.random() * limit)
        while (drawn := self.random()) >= (steps - steps % limit) / steps:
            pass
        return floor(drawn * steps) % limit

    def randrange(self, start, stop=None, step=1):
        start = _whole(start, "arg 1")
        if stop is None:
            if step != 1:
                raise TypeError("Missing a non-None stop argument")
            if start <= 0:
                raise ValueError("empty range for randrange()")
            return self._below(start)
        stop, step = _whole(stop, "stop"), _whole(step, "step")
        if not step:
            raise ValueError("zero step for randrange()")
        count = -((start - stop) // step)
        if count <= 0:
            raise ValueError("empty range for randrange()" + (f" ({start}, {stop}, {count})" if step == 1 else ""))
        return start + step * self._below(count)

    def randint(self, a, b):
        if _type(a) is int and _type(b) is int and a <= b:
            return a + self._below(b - a + 1)
        return self.randrange(a, b + 1)

    def choice(self, seq):
        if not len(seq):
            raise IndexError("Cannot choose from an empty sequence")
        return seq[self._below(len(seq))]

    def shuffle(self, x):
        for last in range(len(x) - 1, 0, -1):
            other = self._below(last + 1)
            x[last], x[other] = x[other], x[last]

    def sample(self, population, k, *, counts=None):
        if isinstance(population, dict) or not hasattr(population, "__getitem__"):
            raise TypeError("Population must be a sequence.  For dicts or sets, use sorted(d).")
        size = len(population)
        if counts is not None:
            totals = _running_totals(counts)
            if len(totals) != size:
                raise ValueError("The number of counts does not match the population")
            if not isinstance(totals[-1], int):
                raise TypeError("Counts must be integers")
            if totals[-1] <= 0:
                raise ValueError("Total of counts must be greater than zero")
            return [population[_first_above(totals, point)] for point in self.sample(range(totals[-1]), k)]
        if not 0 <= k <= size:
            raise ValueError("Sample larger than population or is negative")
        # The two ways draw differently, so the sequence depends on changing over just where CPython does.
        if size > 21 + (4 ** (((3 * k).bit_length() + 1) // 2) if k > 5 else 0):
            taken = {}
            while len(taken) < k:
                taken[self._below(size)] = None
            return [population[position] for position in taken]
        pool = [*population]
        chosen = []
        for _ in range(k):
            position = self._below(len(pool))
            chosen.append(pool[position])
            pool[position] = pool[-1]
            pool.pop()
        return chosen

    def choices(self, population, weights=None, *, cum_weights=None, k=1):
        size = len(population)
        if weights is not None:
            if cum_weights is not None:
                raise TypeError("Cannot specify both weights and cumulative weights")
            cum_weights = _running_totals(weights)
        if cum_weights is None:
            return [population[floor(self.random() * size)] for _ in range(k)]
        if len(cum_weights) != size:
            raise ValueError("The number of weights does not match the population")
        total = cum_weights[-1] + 0.0
        if total <= 0.0 or not isfinite(total):
            raise ValueError(f"Total of weights must be {'greater than zero' if total <= 0.0 else 'finite'}")
        return [population[_first_above(cum_weights, self.random() * total)] for _ in range(k)]

    def uniform(self, a, b):
        return a + (b - a) * self.random()

    def triangular(self, low=0.0, high=1.0, mode=None):
        drawn = self.random()
        if mode is not None and high == low:
            return low
        peak = 0.5 if mode is None else (mode - low) / (high - low)
        if drawn > peak:
            return high + (low - high) * sqrt((1.0 - drawn) * (1.0 - peak))
        return low + (high - low) * sqrt(drawn * peak)

    def gauss(self, mu=0.0, sigma=1.0):
        # The Box-Muller transform gives two at a time.
        deviate, self.gauss_next = self.gauss_next, None
        if deviate is None:
            angle = self.random() * _TAU
            radius = sqrt(-2.0 * log(1.0 - self.random()))
            deviate, self.gauss_next = cos(angle) * radius, sin(angle) * radius
        return mu + deviate * sigma

    def normalvariate(self, mu=0.0, sigma=1.0):
        # Kinderman and Monahan's ratio of uniforms; the constant is sqrt(8 / e).
        while True:
            top = 1.7155277699214135 * (self.random() - 0.5)
            bottom = 1.0 - self.random()
            deviate = top / bottom
            if deviate * deviate / 4.0 <= -log(bottom):
                return mu + deviate * sigma

    def lognormvariate(self, mu, sigma):
        return exp(self.normalvariate(mu, sigma))

    def expovariate(self, lambd):
        return -log(1.0 - self.random()) / lambd

    def vonmisesvariate(self, mu, kappa):
        """Best and Fisher's algorithm."""
        if kappa <= 1e-6:
            return _TAU * self.random()
        half = 0.5 / kappa
        radius = half + sqrt(1.0 + half * half)
        while True:
            cosine = cos(_TAU / 2.0 * self.random())
            share, chance = cosine / (radius + cosine), self.random()
            if chance < 1.0 - share * share or chance <= (1.0 - share) * exp(share):
                break
        angle = acos((1.0 / radius + cosine) / (1.0 + 1.0 / radius * cosine))
        return (mu + angle if self.random() > 0.5 else mu - angle) % _TAU

    def paretovariate(self, alpha):
        return (1.0 - self.random()) ** (-1.0 / alpha)

    def weibullvariate(self, alpha, beta):
        return alpha * (-log(1.0 - self.random())) ** (1.0 / beta)

    def gammavariate(self, alpha, beta):
        if alpha <= 0.0 or beta <= 0.0:
            raise ValueError("gammavariate: alpha and beta must be > 0.0")
        if alpha == 1.0:
            return -log(1.0 - self.random()) * beta
        return (self._gamma_of_large_shape(alpha) if alpha > 1.0 else self._gamma_of_small_shape(alpha)) * beta

    def _gamma_of_large_shape(self, shape):
        """Cheng's algorithm GB."""
        spread = sqrt(2.0 * shape - 1.0)
        while True:
            first = self.random()
            if 1e-7 < first < 0.9999999:
                bound = first * first * (1.0 - self.random())
                logistic = log(first / (1.0 - first)) / spread
                deviate = shape * exp(logistic)
                if shape - log(4.0) + (shape + spread) * logistic - deviate >= log(bound):
                    return deviate

    def _gamma_of_small_shape(self, shape):
        """Ahrens and Dieter's algorithm GS."""
        top = (2.718281828459045 + shape) / 2.718281828459045
        while True:
            point = top * self.random()
            deviate = point ** (1.0 / shape) if point <= 1.0 else -log((top - point) / shape)
            if self.random() <= (exp(-deviate) if point <= 1.0 else deviate ** (shape - 1.0)):
                return deviate

    def betavariate(self, alpha, beta):
        share = self.gammavariate(alpha, 1.0)
        return share and share / (share + self.gammavariate(beta, 1.0))


_shared = Random()
seed = _shared.seed
getstate = _shared.getstate
setstate = _shared.setstate
random = _shared.random
getrandbits = _shared.getrandbits
randbytes = _shared.randbytes
randrange = _shared.randrange
randint = _shared.randint
choice = _shared.choice
shuffle = _shared.shuffle
sample = _shared.sample
choices = _shared.choices
uniform = _shared.uniform
triangular = _shared.triangular
gauss = _shared.gauss
normalvariate = _shared.normalvariate
lognormvariate = _shared.lognormvariate
expovariate = _shared.expovariate
vonmisesvariate = _shared.vonmisesvariate
paretovariate = _shared.paretovariate
weibullvariate = _shared.weibullvariate
gammavariate = _shared.gammavariate
betavariate = _shared.betavariate
