"""Problems written after the method was fixed. It has not been tuned on them; keep it so."""

import math

import numpy as np
from reliability_problems import (
    Problem,
    any_of,
    equicorrelated,
    expect,
    norm,
    rotation,
    standard,
    sum_exceeds,
)
from scipy import stats
from scipy.special import ndtr


def _bundle_fails(count, load, law):
    """Daniels's recursion for threads that share a load equally."""
    limits = law.cdf(load / np.arange(count, 0, -1))
    gone = [1.0]
    for m in range(1, count + 1):
        top = limits[count - m]
        terms = ((-1) ** (k + 1) * math.comb(m, k) * top**k * gone[m - k] for k in range(1, m + 1))
        gone.append(math.fsum(terms))
    return gone[-1]


def problems():
    law = stats.weibull_min(5.0)
    yield Problem(
        "bundle of six threads",
        [law] * 6,
        lambda x: np.max(np.sort(x, 0) * np.arange(6, 0, -1)[:, None], axis=0) - 1.6,
        _bundle_fails(6, 1.6, law),
    )
    yield standard(
        "thin shell in 3",
        3,
        lambda x: np.abs(np.sum(x**2, 0) - 28) - 0.3,
        stats.chi2.sf(27.7, 3) - stats.chi2.sf(28.3, 3),
    )
    centres = np.array([[4.0, 1.5], [-2.5, 3.8], [0.5, -4.4]])
    yield standard(
        "three islands",
        2,
        lambda x: np.min(np.hypot(x[0] - centres[:, :1], x[1] - centres[:, 1:]), axis=0) - 0.4,
        stats.ncx2.cdf(0.16, 2, np.sum(centres**2, axis=1)).sum(),
    )
    petals = expect(
        lambda t: math.exp(-((5 + 0.8 * math.cos(7 * t)) ** 2) / 2),
        stats.uniform(0, 2 * math.pi),
        0,
        2 * math.pi,
    )
    yield standard(
        "seven petals",
        2,
        lambda x: 5 + 0.8 * np.cos(7 * np.arctan2(x[1], x[0])) - np.hypot(*x),
        petals,
    )
    yield standard(
        "box in 4, pass or fail",
        4,
        lambda x: np.where(np.all(np.abs(x - 2.2) < 0.7, axis=0), 0.0, 1.0),
        (ndtr(-1.5) - ndtr(-2.9)) ** 4,
    )
    yield standard(
        "plateau in 20", 20, lambda x: np.minimum(5.3 - x.sum(0) / 20**0.5, 0.5), ndtr(-5.3)
    )
    cone = expect(lambda r: ndtr(-1 - r), stats.chi(7), 0, 12)
    yield standard("cone in 8", 8, lambda x: 1 + np.linalg.norm(x[1:], axis=0) - x[0], cone)
    turn = rotation(60, seed=7)
    saddle = expect(lambda q: stats.chi2.sf(32 + q, 3), stats.chi2(5), 0, 80)

    def quadratic(x):
        y = (turn[:8] @ x) ** 2
        return 32 - y[:3].sum(0) + y[3:].sum(0)

    yield standard("turned saddle in 60", 60, quadratic, saddle)
    yield standard(
        "two pairs in series",
        4,
        lambda x: np.minimum(
            np.maximum(3 - x[0], 3 - x[1]), 9 * np.maximum(2.5 + x[2], 3.5 - x[3])
        ),
        any_of([ndtr(-3) ** 2, ndtr(-2.5) * ndtr(-3.5)]),
    )
    law = stats.gumbel_r()
    z = norm.isf(law.sf(14))
    exact = expect(lambda v: -np.expm1(30 * norm.logcdf((z - 0.7**0.5 * v) / 0.3**0.5)))
    yield Problem(
        "30 correlated maxima", [law] * 30, lambda x: 14 - x.max(0), exact, equicorrelated(30, 0.7)
    )
    law = stats.weibull_min(0.6)
    yield Problem(
        "stretched-tail sum of 8", [law] * 8, lambda x: 110 - x.sum(0), sum_exceeds(law, 8, 110)
    )
    yield Problem(
        "40 coins",
        [stats.bernoulli(0.2)] * 40,
        lambda x: 22 - x.sum(0),
        stats.binom.sf(21, 40, 0.2),
    )
    yield Problem(
        "large sum of 100",
        [stats.expon()] * 100,
        lambda x: 160 - x.sum(0),
        stats.gamma.sf(160, 100),
    )
    law = stats.t(3)
    exact = expect(lambda v: 2 * law.sf(90 * math.exp(0.3 * v)))
    yield Problem(
        "Student load", [law, stats.lognorm(0.3, scale=90)], lambda x: x[1] - np.abs(x[0]), exact
    )
