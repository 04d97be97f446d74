"""Writes reference.json: textbook formulas evaluated by mpmath, with enough digits that none of them cancels.

Run `python3 reference.py > reference.json` here, then `npm run format`.
"""
import json

from mpmath import betainc, diff, erfc, exp, expm, gamma, gammainc, hyp1f1, hyp2f1, inf, log, matrix, mp, mpf, sqrt

mp.dps = 160


def upper(a, x):
    return gammainc(a, x, inf, regularized=True)


def lower(a, x):
    return gammainc(a, 0, x, regularized=True) if x < 1 else 1 - upper(a, x)


def normal_tail(z):
    return erfc(z / sqrt(2)) / 2


# Each family gives its tail, its limited mean, and its stop loss (None where the mean is infinite).
def gamma_law(shape, rate):
    return (
        lambda x: upper(shape, rate * x),
        lambda x: shape / rate * lower(shape + 1, rate * x) + x * upper(shape, rate * x),
        lambda x: shape / rate * upper(shape + 1, rate * x) - x * upper(shape, rate * x),
    )


def weibull(shape, scale):
    return (
        lambda x: exp(-((x / scale) ** shape)),
        lambda x: scale / shape * gammainc(1 / shape, 0, (x / scale) ** shape),
        lambda x: scale / shape * gammainc(1 / shape, (x / scale) ** shape, inf),
    )


def lognormal(meanlog, sdlog):
    mean, z = exp(meanlog + sdlog**2 / 2), lambda x: (log(x) - meanlog) / sdlog
    return (
        lambda x: normal_tail(z(x)),
        lambda x: mean * normal_tail(sdlog - z(x)) + x * normal_tail(z(x)),
        lambda x: mean * normal_tail(z(x) - sdlog) - x * normal_tail(z(x)),
    )


def generalized_pareto(shape, scale, location=0):
    base = lambda x: 1 + shape * (x - location) / scale
    rest = lambda x: scale / (1 - shape) * base(x) ** (1 - 1 / shape)
    return (
        lambda x: base(x) ** (-1 / shape),
        lambda x: location + (scale * log(base(x)) if shape == 1 else rest(location) - rest(x)),
        rest if shape < 1 else None,
    )


def burr(shape1, shape2, scale):
    t = lambda x: (x / scale) ** shape2
    rest = lambda x: scale / shape2 * betainc(shape1 - 1 / shape2, 1 / shape2, 0, 1 / (1 + t(x)))
    return (
        lambda x: (1 + t(x)) ** -shape1,
        lambda x: x * hyp2f1(shape1, 1 / shape2, 1 + 1 / shape2, -t(x)),
        rest if shape1 * shape2 > 1 else None,
    )


def loggamma(shapelog, ratelog):
    a, r = shapelog, ratelog
    tail = lambda x: upper(a, r * log(x))
    return (
        tail,
        lambda x: x * tail(x) + (r * log(x)) ** a / gamma(a + 1) * hyp1f1(a, a + 1, (1 - r) * log(x)),
        (lambda x: (r / (r - 1)) ** a * upper(a, (r - 1) * log(x)) - x * tail(x)) if r > 1 else None,
    )


def inverse_gaussian(mean, shape):
    first = lambda x: normal_tail(sqrt(shape / x) * (x / mean - 1))
    second = lambda x: exp(2 * shape / mean) * normal_tail(sqrt(shape / x) * (x / mean + 1))
    rest = lambda x: (mean - x) * first(x) + (mean + x) * second(x)
    return lambda x: first(x) - second(x), lambda x: mean - rest(x), rest


def benktander1(a, b):
    rest = lambda x: x ** (-a - b * log(x)) / a
    return lambda x: (1 + 2 * b / a * log(x)) * x ** -(a + 1 + b * log(x)), lambda x: 1 + 1 / a - rest(x), rest


def benktander2(a, b):
    rest = lambda x: exp(a / b * (1 - x**b)) / a
    return lambda x: x ** (b - 1) * a * rest(x), lambda x: 1 + 1 / a - rest(x), rest


def phase_type(initial, rates):
    start, generator, ones = matrix([initial]), matrix(rates), matrix([1] * len(initial))
    rest = lambda x: -(start * expm(generator * x) * generator**-1 * ones)[0]
    return lambda x: (start * expm(generator * x) * ones)[0], lambda x: rest(0) - rest(x), rest


def truncated(distribution, min, max):
    tail, limited, _ = law(distribution)
    mass = tail(min) - tail(max)
    rest = lambda x: (limited(max) - limited(x) - (max - x) * tail(max)) / mass
    return lambda x: (tail(x) - tail(max)) / mass, lambda x: min + rest(min) - rest(x), rest


FAMILIES = {
    "gamma": gamma_law,
    "weibull": weibull,
    "lognormal": lognormal,
    "lomax": lambda shape, scale: generalized_pareto(1 / shape, scale / shape),
    "pareto1": lambda shape, min: generalized_pareto(1 / shape, min / shape, min),
    "generalized-pareto": generalized_pareto,
    "burr": burr,
    "loggamma": loggamma,
    "inverse-gaussian": inverse_gaussian,
    "benktander1": benktander1,
    "benktander2": benktander2,
    "phase-type": phase_type,
    "truncated": truncated,
}


def law(spec):
    fields = {key: mpf(value) if isinstance(value, (int, float)) else value for key, value in spec.items()}
    return FAMILIES[fields.pop("type")](**fields)


def spec(type, **fields):
    return {"type": type, **fields}


STIFF = [[-(2**20), 2**20 - 2**17, 2**17], [1, -2, 0], [0, 2**-20, -(2**-19)]]
CASES = [
    (spec("gamma", shape=1e-5, rate=1), [1e-30, 0.5, 1.9, 30]),
    (spec("gamma", shape=0.01, rate=1), [1e-200, 1e-3, 2.1, 450]),
    (spec("gamma", shape=2.5, rate=2**20), [1e-15, 2e-6, 5e-6, 4e-4]),
    (spec("gamma", shape=19.5, rate=1), [2, 21, 22, 500]),
    (spec("gamma", shape=20, rate=1), [6, 6.3, 20, 42, 43]),
    (spec("gamma", shape=1000, rate=1), [600, 1010, 1150, 2200]),
    (spec("gamma", shape=1e4, rate=1), [9000, 9999, 10499, 10501, 13000]),
    (spec("weibull", shape=0.05, scale=1), [1e-40, 1, 1e26, 1e50]),
    (spec("weibull", shape=0.5, scale=1e12), [1, 1e12, 2e13, 2e17]),
    (spec("weibull", shape=12, scale=2), [0.1, 1.9, 2.2, 3.3]),
    (spec("lognormal", meanlog=0, sdlog=1), [1e-6, 0.9, 30, 1e13]),
    (spec("lognormal", meanlog=0, sdlog=0.001), [0.99, 1, 1.02]),
    (spec("lognormal", meanlog=12, sdlog=8), [1e-6, 1e12, 1e40, 1e100]),
    (spec("lomax", shape=2.5, scale=1.5), [1e-12, 1, 1e9, 1e120]),
    (spec("lomax", shape=1, scale=1e-6), [1e-12, 1, 1e290]),
    (spec("lomax", shape=2, scale=1e12), [1, 1e12, 1e150]),
    (spec("lomax", shape=0.3, scale=1e-12), [1e-20, 1, 1e300]),
    (spec("lomax", shape=1.000001, scale=1), [0.5, 1e9, 1e300]),
    (spec("pareto1", shape=1.3, min=2), [2.000001, 50, 1e200]),
    (spec("generalized-pareto", shape=1e-9, scale=2, location=1), [1.5, 30, 900]),
    (spec("generalized-pareto", shape=-0.25, scale=2, location=1), [1.001, 5, 8.999999]),
    (spec("burr", shape1=2, shape2=1.5, scale=3), [1e-6, 2, 4, 1e60]),
    (spec("burr", shape1=0.5, shape2=2, scale=1), [0.1, 1.7, 1.8, 1e200]),
    (spec("burr", shape1=0.25 + 2**-20, shape2=4, scale=1), [0.5, 3, 1e30]),
    (spec("burr", shape1=1.5, shape2=0.125, scale=1), [1e-9, 1e6, 1e8, 1e200]),
    (spec("burr", shape1=1e5, shape2=0.75, scale=1e6), [1e-3, 0.5, 3, 100]),
    (spec("loggamma", shapelog=2, ratelog=3.5), [1.00001, 2, 10, 1e70]),
    (spec("loggamma", shapelog=3, ratelog=1), [1.5, 1e3, 1e250]),
    (spec("loggamma", shapelog=0.4, ratelog=0.6), [1.001, 1e3, 1e300]),
    (spec("inverse-gaussian", mean=1, shape=2), [0.02, 0.9, 3, 450]),
    (spec("inverse-gaussian", mean=1, shape=1e-6), [1e-7, 1e-3, 1e3, 1e8]),
    (spec("inverse-gaussian", mean=1, shape=1e4), [0.93, 1, 1.3]),
    (spec("benktander1", a=1, b=1), [1.000001, 3, 1e9]),
    (spec("benktander2", a=1.5, b=0.5), [1.000001, 3, 2e4]),
    (spec("phase-type", initial=[0.5, 0.5], rates=[[-3, 2], [1, -2]]), [1e-9, 0.2, 3, 450]),
    (spec("phase-type", initial=[1, 0, 0], rates=STIFF), [1e-12, 1e-5, 3, 1e6, 2e8]),
    (spec("phase-type", initial=[1, 0], rates=[[-(2**20), 2**20], [2**20, -(2**20) - 2**-10]]), [1e-7, 1, 1e3, 5e5]),
    (spec("truncated", distribution=spec("lomax", shape=0.8, scale=1), min=0, max=1e6), [1e-6, 50, 9e5, 999999]),
    (spec("truncated", distribution=spec("lognormal", meanlog=0, sdlog=1), min=1e-3, max=2e-3), [1.1e-3, 1.99e-3]),
    (spec("truncated", distribution=spec("weibull", shape=0.7, scale=1), min=2, max=2.0001), [2.00003]),
]


def row(functions, x):
    tail, limited, rest = functions
    x = mpf(x)
    density = -diff(tail, x, h=x * mpf(10) ** -20)
    values = [x, tail(x), 1 - tail(x), density, limited(x), rest and rest(x)]
    return [value and float(value) for value in values]


print(json.dumps([{"spec": case, "rows": [row(law(case), x) for x in xs]} for case, xs in CASES]))
