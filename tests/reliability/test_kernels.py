import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats

import spanlife as sl
from spanlife import _core
from spanlife.reference import sampling as twin
from spanlife.reliability._proposal import Gaussian, Proposal

SEEDS = st.integers(0, 2**32)
COUNTS = st.sampled_from([1, 31, 32, 33, 513, 600])
LAWS = [
    (sl.Normal(3, 2), stats.norm(3, 2)),
    (sl.Uniform(1, 4), stats.uniform(1, 3)),
    (sl.Lognormal(mean=np.exp(0.125), std=stats.lognorm(0.5).std()), stats.lognorm(0.5)),
    (sl.Gumbel(mean=np.euler_gamma, std=np.pi / 6**0.5), stats.gumbel_r()),
    (sl.distributions.as_distribution(stats.gamma(2.5)), stats.gamma(2.5)),
]


def random_mixture(rng, dimension, count):
    parts = []
    for rank in rng.integers(dimension + 1, size=count):
        directions = np.linalg.qr(rng.normal(size=(dimension, dimension)))[0][:rank].copy()
        spreads = rng.uniform(0.2, 3, dimension), directions, rng.uniform(0.2, 3, rank)
        parts.append(Gaussian(rng.normal(0, 8, dimension), *spreads))
    return Proposal(parts, rng.uniform(0.1, 1, count))


@given(SEEDS, st.lists(st.sampled_from(LAWS), min_size=1, max_size=5), COUNTS)
def test_transform_equals_its_twin(seed, laws, count):
    rng = np.random.default_rng(seed)
    correlation = np.atleast_2d(np.corrcoef(rng.normal(size=(len(laws), 12))))
    model = sl.RandomVector(
        {f"x{i}": law for i, (law, _) in enumerate(laws)}, normal_correlation=correlation
    )
    u = rng.normal(0, 1.5, (len(laws), count))
    expected = twin.transform([(peer.ppf, peer.isf) for _, peer in laws], correlation, u)
    np.testing.assert_allclose(list(model.from_normal(u.T).values()), expected, 1e-6, 1e-8)


@given(SEEDS, st.integers(1, 6), st.integers(1, 4), COUNTS)
def test_weights_equal_their_twins(seed, dimension, parts, count):
    rng = np.random.default_rng(seed)
    mixture, u = random_mixture(rng, dimension, parts), rng.normal(0, 20, (dimension, count))
    arguments = mixture.parts, mixture.shares, u
    ratios = twin.log_ratios(*arguments).reshape(parts, count)
    np.testing.assert_allclose(mixture.log_ratios(u, 1), ratios, 1e-9, 1e-7)
    np.testing.assert_allclose(mixture.log_weights(u, 1), twin.log_weights(*arguments), 1e-9, 1e-7)


@given(SEEDS, st.integers(1, 4), COUNTS)
def test_sampling_is_the_transform_of_the_same_normals(seed, dimension, count):
    names = [f"x{i}" for i in range(dimension)]
    correlation = 0.3 + 0.7 * np.eye(dimension)
    model = sl.RandomVector(dict.fromkeys(names, sl.Normal(0, 1)), correlation)
    u = _core.standard_normals(dimension + 1, count + 700, seed, 0, 1)[:dimension, :count]
    sample = list(model.sample(count, seed=seed).values())
    np.testing.assert_allclose(sample, twin.by_conditioning(correlation, u), atol=1e-12)


def test_a_shift_has_the_closed_form_weight_where_densities_underflow():
    shifted = Proposal([Gaussian.around(np.array([50.0]))])
    u = np.array([[-50.0, 0.0, 55.0]])
    np.testing.assert_allclose(shifted.log_weights(u, 1), 1250 - 50 * u[0])


def test_normals_are_normal_and_no_streams_are_shared():
    u = np.vstack([_core.standard_normals(3, 100_000, 7, batch, 1) for batch in range(2)])
    assert stats.kstest(u.ravel(), "norm").pvalue > 1e-4
    assert np.abs(np.corrcoef(u) - np.eye(6)).max() < 4.5 / 100_000**0.5
    assert np.unique(u).size == u.size


def test_threads_change_no_bit():
    model = sl.RandomVector({"a": sl.Normal(0, 1), "b": LAWS[2][0]}, {("a", "b"): 0.5})
    u = _core.standard_normals(2, 250_001, 1, 0, 1)
    mixture = random_mixture(np.random.default_rng(0), 2, 3)
    for compute in (
        lambda threads: _core.standard_normals(2, 250_001, 1, 0, threads),
        lambda threads: model.sample(250_001, seed=1, threads=threads)["b"],
        lambda threads: model._at(u, threads)["b"],
        lambda threads: mixture.log_weights(u, threads),
    ):
        np.testing.assert_array_equal(compute(1), compute(3))


@pytest.mark.parametrize(
    "call",
    [
        lambda: _core.standard_normals(0, 5, 1, 0, 1),
        lambda: _core.Nataf([], np.eye(1)),
        lambda: _core.Nataf([LAWS[0][0]._spec], np.empty((1, 0))),
        lambda: _core.Nataf([LAWS[0][0]._spec], np.eye(1)).transform(np.zeros((2, 3)), 1),
        lambda: _core.mixture_log_weights([], np.empty(0), np.zeros((1, 1)), 1),
        lambda: Proposal.centred(2).log_weights(np.zeros((3, 4)), 1),
        lambda: Proposal.centred(2, [0.0]).log_weights(np.zeros((2, 4)), 1),
    ],
)
def test_kernels_refuse_shapes_that_do_not_fit(call):
    with pytest.raises(sl.InputError):
        call()
