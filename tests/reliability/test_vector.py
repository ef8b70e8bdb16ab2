import math
import pickle

import numpy as np
import pytest
from scipy import stats

import spanlife as sl

NORMAL, UNIFORM = sl.Normal(0, 1), sl.Uniform(0, 1)
SKEWED = sl.Lognormal(mean=1, std=1)


def pair(a, b, rho):
    return sl.RandomVector({"a": a, "b": b}, {("a", "b"): rho})


@pytest.mark.parametrize("rho", [-0.45, 0.1, 0.8])
def test_nataf_correlation_meets_the_closed_forms(rho):
    coin = sl.Empirical([0, 1])
    for a, b, expected in [
        (SKEWED, SKEWED, math.log1p(rho) / math.log(2)),
        (NORMAL, SKEWED, rho / math.sqrt(math.log(2))),
        (UNIFORM, UNIFORM, 2 * math.sin(math.pi * rho / 6)),
        (coin, coin, math.sin(math.pi * rho / 2)),
    ]:
        assert pair(a, b, rho).normal_correlation[0, 1] == pytest.approx(expected, abs=1e-6)


def test_samples_have_the_laws_and_the_correlation_asked_for():
    x = pair(sl.Gumbel(mean=-5, std=2), stats.gamma(2.0), -0.6).sample(400_000, seed=1)
    assert np.corrcoef(x["a"], x["b"])[0, 1] == pytest.approx(-0.6, abs=0.004)
    assert (x["a"].mean(), x["a"].std()) == pytest.approx((-5, 2), abs=0.015)
    assert stats.kstest(x["b"], stats.gamma(2.0).cdf).pvalue > 1e-4


def test_the_maps_invert_each_other_in_the_far_tails():
    model = pair(sl.Gumbel(mean=10, std=2), sl.Weibull(mean=5, std=1), 0.5)
    u = np.array([[[20.0, -3], [-20, -15]], [[0, 0], [9, 12]]])
    np.testing.assert_allclose(model.to_normal(model.from_normal(u)), u, atol=1e-8)


def test_constants_and_full_correlation_add_no_dimension():
    model = sl.RandomVector({"c": 4.0, "a": SKEWED, "b": SKEWED}, {("a", "b"): 1.0})
    x = model.sample(10, seed=1)
    assert model.dimension == 1
    np.testing.assert_array_equal(x["a"], x["b"])
    np.testing.assert_array_equal(x["c"], 4.0)


def test_a_model_survives_pickling_after_use_and_cannot_change():
    model = pair(NORMAL, SKEWED, 0.3)
    before = model.sample(5, seed=2)["b"]
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(model)).sample(5, seed=2)["b"], before)
    assert "Lognormal(mean=1, std=1)" in repr(model)
    with pytest.raises(AttributeError):
        model.dimension = 3


def three(law, ab, ac, bc):
    pairs = {("a", "b"): ab, ("a", "c"): ac, ("b", "c"): bc}
    return sl.RandomVector(dict.fromkeys("abc", law), pairs)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: pair(SKEWED, SKEWED, -0.51), "lies between -0.5, .* and 1"),
        (lambda: pair(NORMAL, NORMAL, 1.2), "from -1 to 1"),
        (lambda: pair(NORMAL, 3.0, 0.2), "'b' is constant"),
        (lambda: pair(NORMAL, stats.cauchy(), 0.2), "too heavy"),
        (lambda: three(NORMAL, 0.9, 0.9, -0.9), "cannot all hold"),
        (lambda: three(NORMAL, 1.0, 0.5, 0.2), "cannot all hold"),
        (lambda: three(SKEWED, -0.4, -0.4, -0.4), "for these laws"),
        (lambda: sl.RandomVector({"load": NORMAL}, {("lod", "load"): 0.1}), "mean 'load'"),
        (lambda: sl.RandomVector({"a": NORMAL, "b": NORMAL}, [[1, 0.2], [0.3, 1]]), "symmetric"),
        (lambda: sl.RandomVector({"a": NORMAL, "b": NORMAL}, [[4, 0], [0, 1]]), "'a' and 'a'"),
        (lambda: sl.RandomVector({"a": NORMAL}, np.eye(2)), "1 by 1"),
        (lambda: sl.RandomVector({}), "variables must be"),
        (lambda: sl.RandomVector({"a": "normal"}), "variable 'a'"),
        (lambda: pair(NORMAL, NORMAL, 0).sample(10**9), "over 1,000,000,000"),
        (lambda: pair(NORMAL, NORMAL, 0).from_normal([1, 2, 3]), "length 2"),
        (lambda: pair(NORMAL, SKEWED, 0).to_normal({"a": 0, "b": -1}), "inside its range"),
        (lambda: pair(NORMAL, SKEWED, 0).to_normal({"a": 0}), "no value for 'b'"),
    ],
)
def test_bad_models_are_refused_with_the_reason(build, message):
    with pytest.raises(sl.InputError, match=message):
        build()
