"""The four methods against Koiwa's table, quadrature, closed forms and plain sampling."""

import math
import pickle
import warnings

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

import spanlife as sl
from spanlife.fatigue import (
    Detail,
    LognormalScatter,
    NegativeLifeWarning,
    NormalScatter,
    Uncertainty,
    WeibullScatter,
    failure_probability,
)
from spanlife.reliability import DisagreementWarning

CURVE = sl.SNCurve(40)
A = -math.log1p(-0.023)
# Convolution, fully correlated, and FORM at the nearest point, computed independently.
TABLE = {
    0.1: (1, 1, 1), 0.2: (1, 1, 1), 0.3: (0.9887, 0.7726, 0.9665), 0.4: (0.5104, 0.3777, 0.2227),
    0.5: (0.2176, 0.2165, 0.0294), 0.6: (0.1335, 0.1468, 0.0160), 0.7: (0.1051, 0.1113, 0.0133),
    0.8: (0.0941, 0.0907, 0.0126), 0.9: (0.0897, 0.0776, 0.0126),
}  # fmt: skip


def terms(*damage):
    ranges = np.linspace(20, 80, len(damage))
    return sl.Cycles(ranges, np.array(damage) * CURVE.endurance(ranges))


def shape(cov):
    return optimize.brentq(
        lambda k: stats.weibull_min.std(k) / stats.weibull_min.mean(k) - cov, 0.5, 50
    )


def koiwa(cov, **options):
    return failure_probability(terms(*[0.51] * 6), CURVE, scatter=WeibullScatter(cov), **options)


@pytest.mark.parametrize("cov", TABLE)
def test_koiwas_table(cov):
    convolved, correlated, _ = TABLE[cov]
    assert koiwa(cov, correlation=0, method="convolution").pf == approx(convolved, abs=1e-4)
    assert koiwa(cov).pf == approx(correlated, abs=1e-4)
    if cov > 0.2:
        sampled = koiwa(cov, correlation=0, method="monte_carlo", samples=10**5, seed=1)
        assert sampled.pf == approx(convolved, rel=3.5 * sampled.cov)


@pytest.mark.parametrize("cov", TABLE)
def test_form_finds_the_nearest_point_and_warns_where_it_is_far_off(cov):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = koiwa(cov, correlation=0, method="form")
    assert found.pf == approx(TABLE[cov][2], abs=1e-4)
    assert [w.category for w in caught] == [DisagreementWarning] * (cov > 0.2)
    assert sum(0.51 / life for life in found.design_point.values()) == approx(1, abs=1e-4)
    if cov <= 0.2:
        # Here the point is symmetric, with every life 3.06 times the curve's.
        each = -special.ndtri_exp(-A * 3.06 ** shape(cov))
        assert found.beta == approx(-math.sqrt(6) * each, rel=1e-4)


@pytest.mark.parametrize(
    ("scatter", "law", "sizes"),
    [
        (
            WeibullScatter(0.3),
            stats.weibull_min(shape(0.3), scale=A ** (-1 / shape(0.3))),
            (0.008, 0.006),
        ),
        (LognormalScatter(0.5, 0.5), stats.lognorm(math.sqrt(math.log(1.25))), (0.055, 0.04)),
        (NormalScatter(0.1, None), stats.norm(1, 0.1), (0.31, 0.25)),
    ],
)
def test_convolution_near_one_in_a_billion_against_quadrature(scatter, law, sizes):
    d, e = sizes

    # Either one term passes its share of 1 and the other makes up the rest, or both pass theirs.
    def one_short(own, other):
        def rest(y):
            return law.pdf(own / y) * own / y**2 * law.cdf(other / (1 - y))

        return integrate.quad(rest, 1e-9, 0.5, points=[own / 2, own], epsabs=0, epsrel=1e-7)[0]

    exact = one_short(d, e) + one_short(e, d) + law.cdf(2 * d) * law.cdf(2 * e)
    assert 1e-10 < exact < 1e-8
    found = failure_probability(terms(d, e), CURVE, scatter=scatter, correlation=0)
    assert found.pf == approx(exact, rel=1e-3, abs=0)


def test_convolution_of_200_ranges_against_conditional_sampling():
    # Asmussen and Kroese: integrate out the term that is the largest.
    k, sizes = shape(0.3), np.linspace(0.5, 1.5, 200) * 0.38 / 200
    y = sizes * (A / np.random.default_rng(1).exponential(size=(5000, 200))) ** (1 / k)
    top = np.sort(y)[:, -2:]
    others = np.where(y == top[:, 1:], top[:, :1], top[:, 1:])
    needed = np.maximum(1 - (y.sum(axis=1, keepdims=True) - y), others)
    exact = -np.expm1(-A * (sizes / needed) ** k).sum(axis=1).mean()
    assert 1e-10 < exact < 1e-8
    found = failure_probability(terms(*sizes), CURVE, scatter=WeibullScatter(0.3), correlation=0)
    assert found.pf == approx(exact, rel=2e-3, abs=0)


@pytest.mark.parametrize("cov", [0.5, {20: 0.8, 90: 0.3}])
@pytest.mark.parametrize("curve", [sl.curves.eurocode(71), sl.curves.jssc("E")])
def test_full_correlation_does_not_depend_on_binning(curve, cov):
    raw = sl.Cycles(np.random.default_rng(1).lognormal(3.3, 0.45, 50_000)).repeated(200)
    scatter = LognormalScatter(cov)
    each = np.interp(np.log(raw.ranges), np.log([20, 90]), [cov] * 2 if cov == 0.5 else [0.8, 0.3])
    sigma, parts = np.sqrt(np.log1p(each**2)), raw.counts / curve.endurance(raw.ranges)
    score = optimize.brentq(
        lambda z: parts @ np.exp(-sigma * (z - stats.norm.ppf(0.023))) - 1, -9, 9
    )
    for cycles in (raw, sl.Spectrum.of(raw)):
        found = failure_probability(cycles, curve, scatter=scatter, bins=5)
        assert found.pf == approx(stats.norm.cdf(score), rel=0.005, abs=0)


def test_independent_lives_need_bins_and_depend_on_them():
    spectrum, options = sl.Spectrum.of(terms(*[0.0306] * 100)), {"scatter": WeibullScatter(0.5)}
    with pytest.raises(sl.InputError, match="bins="):
        failure_probability(spectrum, CURVE, correlation=0.9, **options)
    found = failure_probability(
        spectrum, CURVE, correlation=0, bins=np.linspace(19.9, 80.1, 21), **options
    )
    assert found.pf == approx(0.18, abs=0.005)
    with pytest.raises(sl.LimitError, match="bins="):
        failure_probability(terms(*[1e-3] * 1001), CURVE, correlation=0, **options)


@pytest.mark.parametrize("method", ["okura", "form"])
@pytest.mark.parametrize("damage", [0.002, 0.3, 40])
def test_uncertainty_on_one_slope_is_lognormal(method, damage):
    biased = sl.Lognormal(mean=1.2, std=0.18)
    s = {cov: math.log1p(cov**2) for cov in (0.58, 0.1, 0.2, 0.15, 0.3)}
    mean = -stats.norm.ppf(0.023) * s[0.58] ** 0.5 - s[0.3] / 2 + 1.5 * (s[0.1] + s[0.2])
    mean -= math.log(1.2 * damage) - s[0.15] / 2
    beta = mean / math.sqrt(s[0.58] + s[0.3] + s[0.15] + 9 * (s[0.1] + s[0.2]))
    found = failure_probability(
        terms(damage),
        CURVE,
        scatter=LognormalScatter.jcss(),
        uncertainty=Uncertainty.jcss(traffic=biased),
        method=method,
    )
    assert found.beta == approx(beta, abs=2e-4) and found.converged


@pytest.mark.parametrize("cov", [0.4, {30: 0.8, 70: 0.2}])
@pytest.mark.parametrize("curve", [sl.curves.eurocode(80), sl.curves.jssc("E")])
@pytest.mark.parametrize("method", ["okura", "monte_carlo"])
def test_uncertain_stress_crosses_knees_and_limits(curve, cov, method):
    cycles, rng, n = sl.Cycles([30, 60], [3e7, 4e6]), np.random.default_rng(2), 400_000
    stress, miner = (
        rng.lognormal(-math.log1p(c * c) / 2, math.sqrt(math.log1p(c * c)), n) for c in (0.2, 0.3)
    )
    exponential, total = rng.exponential(size=n), 0
    for size, count in zip(cycles.ranges, cycles.counts, strict=True):
        own = cov if cov == 0.4 else np.interp(np.log(size), np.log([30, 70]), [0.8, 0.2])
        total += count / curve.endurance(size * stress) * (A / exponential) ** (1 / shape(own))
    expected = np.mean(total * (60 * stress >= (curve.fatigue_limit or 0)) >= miner)
    doubts = Uncertainty(analysis=0.2, miner=0.3)
    found = failure_probability(
        cycles,
        curve,
        scatter=WeibullScatter(cov),
        uncertainty=doubts,
        method=method,
        samples=200_000,
        seed=1,
    )
    assert found.pf == approx(expected, abs=0.003 if method == "okura" else 0.005)


@pytest.mark.parametrize("rho", [-0.4, 0.6])
@pytest.mark.parametrize("method", ["auto", "monte_carlo"])
def test_partial_correlation_is_pearsons(rho, method):
    variance = math.log(2)
    normal = math.log1p(rho) / variance
    z = np.random.default_rng(3).multivariate_normal([0, 0], [[1, normal], [normal, 1]], 10**6)
    expected = np.mean(np.exp(variance / 2 - z * variance**0.5) @ [0.1, 0.08] >= 1)
    found = failure_probability(
        terms(0.1, 0.08),
        CURVE,
        scatter=LognormalScatter(1, None),
        correlation=rho,
        method=method,
        samples=20_000 if method == "auto" else 200_000,
        seed=1,
    )
    assert found.pf == approx(expected, rel=3.5 * math.hypot(found.cov, 0.005))


def test_independent_lives_of_unlike_scatter():
    rng = np.random.default_rng(4)
    lives = [(rng.exponential(size=10**6) / A) ** (1 / shape(cov)) for cov in (0.9, 0.2)]
    scatter = WeibullScatter({20: 0.9, 80: 0.2})
    found = failure_probability(terms(1.5, 0.9), CURVE, scatter=scatter, correlation=0)
    assert found.pf == approx(np.mean(1.5 / lives[0] + 0.9 / lives[1] >= 1), abs=0.0015)


def test_the_curve_is_the_quantile_and_partial_factors_are_left_out():
    for family in (WeibullScatter, LognormalScatter, NormalScatter):
        found = failure_probability(
            terms(1), Detail(CURVE, gamma_mf=1.35), scatter=family(0.2, 0.05)
        )
        assert pickle.loads(pickle.dumps(found)).pf == approx(0.05)
        assert family(0.2, None).law(50).mean == approx(1)
    assert LognormalScatter.from_log_std(0.234).cov == approx(0.58, abs=0.001)


@pytest.mark.parametrize("method", ["auto", "form", "convolution", "monte_carlo"])
@pytest.mark.parametrize("cycles", [sl.Cycles([]), sl.Cycles([22, 5], [1e12, 1e12])])
def test_no_damage_is_no_failure(cycles, method):
    found = failure_probability(
        cycles, sl.curves.jssc("H"), scatter=NormalScatter(0.3), correlation=0, method=method
    )
    assert (found.pf, found.beta) == (0, math.inf)


def test_negative_lives_warn():
    with pytest.warns(NegativeLifeWarning):
        found = failure_probability(terms(1e-6), CURVE, scatter=NormalScatter(0.4))
    assert found.beta == approx(2.5, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "convolution"}, "cannot serve a correlation of 1"),
        ({"method": "okura", "correlation": 0.5}, "cannot serve a correlation of 0.5"),
        (
            {"method": "convolution", "correlation": 0, "uncertainty": Uncertainty.jcss()},
            "with unc",
        ),
        ({"correlation": -0.5}, "at least -0.2"),
        ({"correlation": 2}, "from -1 to 1"),
        ({"method": "montecarlo"}, "Did you mean 'monte_carlo'"),
    ],
)
def test_a_method_says_what_it_cannot_serve(options, message):
    with pytest.raises(sl.InputError, match=message):
        koiwa(0.5, **options)


def test_impossible_scatter():
    with pytest.raises(sl.InputError, match=r"under 0\.501"):
        NormalScatter(0.6)
    with pytest.raises(sl.InputError, match="cov"):
        WeibullScatter(50)
