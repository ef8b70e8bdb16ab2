"""Limit states whose failure probabilities are known from closed forms or quadrature.

No answer here comes from spanlife. The method was developed on these.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import integrate, signal, stats
from scipy.special import ndtr

import spanlife as sl

norm = stats.norm()
_NORMAL = sl.Normal(0, 1)


class Problem(NamedTuple):
    """`g` takes one array with a row for each variable. `copula` correlates the normal images."""

    name: str
    laws: list
    g: Callable
    exact: float
    copula: np.ndarray | None = None

    def posed(self):
        """The limit state and the model, as spanlife takes them."""
        laws = {f"x{i}": _NORMAL if law is norm else law for i, law in enumerate(self.laws)}
        model = sl.RandomVector(laws, normal_correlation=self.copula)
        return lambda **x: self.g(np.array(list(x.values()))), model


def standard(name, count, g, exact):
    return Problem(name, [norm] * count, g, float(exact))


def expect(function, law=norm, low=-12, high=12, points=None):
    """The mean of a function of one variable."""
    options = {"points": points, "epsabs": 0, "epsrel": 1e-8, "limit": 400}
    return integrate.quad(lambda x: function(x) * law.pdf(x), low, high, **options)[0]


def rotation(count, seed=0):
    """A fixed orthogonal matrix, so that a problem does not lie along the axes."""
    return np.linalg.qr(np.random.default_rng(seed).standard_normal((count, count)))[0]


def any_of(probabilities):
    return -math.expm1(np.sum(np.log1p(-np.asarray(probabilities))))


def equicorrelated(count, rho):
    return rho + (1 - rho) * np.eye(count)


def sum_exceeds(law, count, level, cells=200_000):
    """P(sum of `count` positive variables > level), by convolving survival functions."""
    x = np.linspace(0, level, cells + 1)
    mass = -np.diff(law.sf(np.append(0, x + x[1] / 2)))
    survival = law.sf(x)
    for _ in range(count - 1):
        ends = law.sf(x + x[1] / 2) + mass * (1 - survival[0])
        survival = ends + signal.fftconvolve(mass, survival)[: x.size]
    return float(survival[-1])


def _four_branches(x):
    along, across = (x[0] + x[1]) / 2**0.5, (x[0] - x[1]) / 2**0.5
    return np.minimum(3 + 0.2 * across**2 - np.abs(along), 3.5 - np.abs(across))


def _low_dimensions():
    yield standard("median fails", 1, lambda x: x[0] - norm.ppf(0.9), 0.9)
    yield standard("even odds", 2, lambda x: x[0] * x[1], 0.5)
    yield standard("plane, 1e-8", 2, lambda x: 5.612 - 0.6 * x[0] - 0.8 * x[1], ndtr(-5.612))
    yield standard(
        "two sides", 1, lambda x: np.minimum(4 - x[0], 4.2 + x[0]), ndtr(-4) + ndtr(-4.2)
    )
    branches = expect(lambda v: 2 * ndtr(-3 - 0.2 * v * v), low=-3.5, high=3.5) + 2 * ndtr(-3.5)
    yield standard("four branches", 2, _four_branches, branches)
    product = 4 * expect(lambda v: ndtr(-12.5 / v), low=1e-9)
    yield standard("four corners, flat median", 2, lambda x: 12.5 - np.abs(x[0] * x[1]), product)
    yield standard("ring", 2, lambda x: 30 - x[0] ** 2 - x[1] ** 2, math.exp(-15))
    convex = expect(lambda v: ndtr(-4 - 8 * v * v), points=[0])
    yield standard("sharp parabola", 2, lambda x: 4 - x[0] + 8 * x[1] ** 2, convex)
    concave = expect(lambda v: ndtr(-6 + 0.5 * (v - 0.1) ** 2))
    yield standard("concave parabola", 2, lambda x: 6 - x[0] - 0.5 * (x[1] - 0.1) ** 2, concave)
    wavy = expect(lambda v: ndtr(-4.5 - np.sin(5 * v)))
    yield standard("waves", 2, lambda x: 4.5 + np.sin(5 * x[1]) - x[0], wavy)
    slab = ndtr(-3.99) - ndtr(-4.01)
    yield standard("thin slab", 3, lambda x: np.abs(x.sum(0) / 3**0.5 - 4) - 0.01, slab)
    arc = expect(lambda v: ndtr(-2.98 - v * v / 2) - ndtr(-3.02 - v * v / 2))
    yield standard("thin arc", 2, lambda x: np.abs(x[0] - 3 - x[1] ** 2 / 2) - 0.02, arc)
    disc = stats.ncx2.cdf(0.3**2, 2, 25)
    yield standard(
        "remote disc, pass or fail",
        2,
        lambda x: np.where(np.hypot(x[0] - 3, x[1] + 4) < 0.3, -1.0, 1.0),
        disc,
    )
    yield standard(
        "false slope",
        2,
        lambda x: np.minimum(0.1 * (6 - x[0]), 20 * (4.5 - x[1])),
        any_of(ndtr([-6, -4.5])),
    )
    yield standard("stairs", 3, lambda x: 4.5 - np.floor(x.sum(0) / 3**0.5), ndtr(-5))
    yield standard("corner of five", 5, lambda x: np.max(1.8 - x, axis=0), ndtr(-1.8) ** 5)


def _other_laws():
    r, s = stats.lognorm(0.15, scale=300), stats.gumbel_r(80, 12)
    exact = expect(r.cdf, s, 30, 600, [200])
    yield Problem("lognormal less Gumbel", [r, s], lambda x: x[0] - x[1], exact)
    law, copula = stats.lognorm(0.5), equicorrelated(10, 0.4)
    exact = ndtr(-math.log(1e7) / (0.5 * math.sqrt(copula.sum())))
    yield Problem("correlated product", [law] * 10, lambda x: 1e7 - x.prod(0), exact, copula)
    law = stats.weibull_min(2.0)
    z = norm.ppf(law.cdf(0.002))
    exact = expect(lambda v: -np.expm1(8 * stats.norm.logsf((z - 0.6**0.5 * v) / 0.4**0.5)))
    yield Problem(
        "correlated weakest link",
        [law] * 8,
        lambda x: x.min(0) - 0.002,
        exact,
        equicorrelated(8, 0.6),
    )
    yield Problem(
        "small sum of 20", [stats.expon()] * 20, lambda x: x.sum(0) - 5, stats.gamma.cdf(5, 20)
    )
    law = stats.lomax(2.5)
    yield Problem(
        "heavy-tailed sum of 10", [law] * 10, lambda x: 400 - x.sum(0), sum_exceeds(law, 10, 400)
    )
    law = stats.poisson(3)
    exact = float(np.sum(law.pmf(np.arange(60)) * ndtr((np.arange(60) - 16) / 1.5)))
    yield Problem("count and normal", [law, norm], lambda x: 16 - x[0] - 1.5 * x[1], exact)
    yield Problem(
        "tip of a cube", [stats.uniform()] * 6, lambda x: x.sum(0) - 0.3, 0.3**6 / math.factorial(6)
    )


def _many_dimensions():
    turn = rotation(100)
    yield standard("plane in 100", 100, lambda x: 5 - turn[0] @ x, ndtr(-5))
    yield standard(
        "pass or fail in 50", 50, lambda x: np.where(x.sum(0) > 4.5 * 50**0.5, -1, 1), ndtr(-4.5)
    )
    yield standard(
        "outside a sphere", 100, lambda x: 180 - np.sum(x**2, 0), stats.chi2.sf(180, 100)
    )
    yield standard("inside a sphere", 30, lambda x: np.sum(x**2, 0) - 6, stats.chi2.cdf(6, 30))
    bowl = expect(lambda q: ndtr(4.5 - 0.1 * q), stats.chi2(99), 10, 250)
    yield standard("bowl in 100", 100, lambda x: 0.1 * np.sum(x[1:] ** 2, 0) - 4.5 - x[0], bowl)
    yield standard(
        "cylinder in 100",
        100,
        lambda x: 45 - np.sum((turn[:10] @ x) ** 2, 0),
        stats.chi2.sf(45, 10),
    )
    yield standard("largest of 100", 100, lambda x: 5.2 - x.max(0), any_of([ndtr(-5.2)] * 100))
    betas = np.linspace(4.5, 5.2, 20)
    yield standard(
        "20 planes in 100",
        100,
        lambda x: np.min(betas[:, None] - turn[:20] @ x, axis=0),
        any_of(ndtr(-betas)),
    )
    yield standard(
        "three of twelve", 12, lambda x: 2.8 - np.sort(x, 0)[-3], stats.binom.sf(2, 12, ndtr(-2.8))
    )


def problems():
    return [*_low_dimensions(), *_other_laws(), *_many_dimensions()]
