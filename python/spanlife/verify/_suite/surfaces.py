"""The response on influence surfaces."""

import numpy as np
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from spanlife.effects import response, simulate
from spanlife.reference import surface as twin
from spanlife.structure import InfluenceSurface
from spanlife.traffic import Vehicles
from spanlife.verify._check import check


@check("response on a surface", "twin", 25, seed=st.integers(0, 2**32))
def surface(seed: int) -> None:
    rng, count = np.random.default_rng(seed), 5
    x, y = (np.cumsum(rng.uniform(0.5, 4, size)) for size in rng.integers(3, 6, 2))
    ordinates = rng.normal(size=(x.size, y.size))
    ordinates[[0, -1]] = 0
    whole = InfluenceSurface(x, y, ordinates)
    lanes = {n: whole.for_lane(rng.uniform(y[0], y[-1]), track=1.7) for n in (1, 2)}
    unknown = np.where(rng.random((2, count)) < 0.3, np.nan, 0)
    vehicles = Vehicles(
        rng.uniform(0, 1.5, count),
        rng.uniform(8, 30, count),
        rng.uniform(10, 100, (count, 2)),
        rng.uniform(1, 5, (count, 1)),
        rng.integers(1, 3, count),
        rng.choice([1, -1], count),
        lateral=rng.normal(0, 0.7, count) + unknown[0],
        track=rng.uniform(1.5, 2.2, count) + unknown[1],
    )
    history = response(vehicles, lanes)
    times = np.concatenate([history.time, rng.uniform(0, 5, 40)])
    expected = np.array([twin.effect(vehicles, lanes, time) for time in times])
    assert_allclose(np.interp(times, history.time, history.values), expected, rtol=0, atol=1e-6)
    effect = simulate(vehicles, {"": lanes})[""]
    assert_allclose(
        [effect.maximum, effect.minimum], [expected.max(), expected.min()], rtol=0, atol=1e-6
    )
