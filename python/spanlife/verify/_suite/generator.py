"""The traffic generator, bit for bit, and its laws."""

from typing import Any

import numpy as np
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from spanlife import _core
from spanlife.distributions import Gumbel, Lognormal, Normal, Truncated, Weibull, as_distribution
from spanlife.reference.traffic_model import generate
from spanlife.traffic import JammedLane, Lane, Traffic
from spanlife.units import DAY, HOUR
from spanlife.verify._check import check
from spanlife.verify._traffic import (
    CAR,
    OTHERS,
    REAL,
    TRUCK,
    directions,
    durations,
    gaps,
    jams,
    laterals,
    mixes,
    plain_lanes,
    rich_lanes,
    seeds,
)

_JAMMED = st.builds(
    JammedLane,
    mixes([CAR, TRUCK, *OTHERS]),
    gaps,
    st.floats(0.01, 0.1),
    directions,
    lateral=laterals,
)
_JAMS = jams(per_day=st.floats(5, 40)) | jams(at=st.just([0, 4000, 8000, DAY - 2000]))


def assert_same(model: dict[str, Any]) -> None:
    columns, lanes = _core.generate(model), generate(model)
    twins = [vehicle for lane in lanes for vehicle in lane]
    expected: dict[str, list[Any]] = {
        "slot": [slot for slot, lane in enumerate(lanes) for _ in lane],
        "time": [v.tick / 2**16 for v in twins],
        "class": [v.code for v in twins],
        "direction": [-1 if v.reversed else 1 for v in twins],
        "axle_count": [len(v.loads) for v in twins],
        "loads": [load for v in twins for load in v.loads],
        "spacings": [spacing for v in twins for spacing in (0, *v.spacings)],
    }
    for name in ("speed", "length", "overhang", "lateral", "track"):
        expected[name] = [getattr(v, name) for v in twins]
    for name, values in expected.items():
        np.testing.assert_array_equal(columns[name], values, name)


@check(
    "generator, plain lanes",
    "twin",
    25,
    lanes=st.lists(plain_lanes(), min_size=1, max_size=2),
    duration=durations,
    seed=seeds,
)
def plain(lanes: list[Lane], duration: float, seed: int) -> None:
    assert_same(Traffic(lanes)._spec(duration, seed))


@check(
    "generator, every option",
    "twin",
    50,
    lane=rich_lanes() | rich_lanes(_JAMS),
    duration=durations,
    seed=seeds,
)
def rich(lane: Lane, duration: float, seed: int) -> None:
    assert_same(Traffic(lane)._spec(duration, seed))


@check(
    "generator, jammed lanes",
    "twin",
    20,
    lane=_JAMMED,
    stretch=st.floats(20, 600),
    duration=durations,
    seed=seeds,
)
def jammed(lane: JammedLane, stretch: float, duration: float, seed: int) -> None:
    model = Traffic(lane)._spec(duration, seed)
    model["lanes"][0]["jammed"]["length"] = stretch  # Short, so that there are many seams.
    assert_same(model)


@check(
    "generator, a site's model",
    "twin",
    15,
    cycle=st.sampled_from(["day", "none", "brief"]),
    speed=st.sampled_from([0.1, 20]),
    smoothing=st.sampled_from([0, 0.1]),
    duration=durations,
    seed=seeds,
)
def site(cycle: Any, speed: float, smoothing: float, duration: float, seed: int) -> None:
    record = REAL
    if cycle == "brief":
        record = Traffic(Lane({CAR: 0.7, TRUCK: 0.3}, 400, 20)).generate(100, seed=5)
        cycle, speed, duration = "none", max(speed, 2), duration / 3
    model = Traffic.from_vehicles(record.replace(speed=speed), cycle=cycle, smoothing=smoothing)
    assert_same(model._spec(duration, seed))


@check("generator's flow, mix and weights", "closed forms")
def moments() -> None:
    """The twin is given Rust's random numbers, so those are checked here, to five errors."""
    vehicles = Traffic(Lane({CAR: 0.7, TRUCK: 0.3}, 100, 90)).generate(2000 * HOUR, seed=1)
    headways, trucks = np.diff(vehicles.time), vehicles.gross_weight[vehicles.axle_count == 3]
    found = [headways.mean(), headways.std(), trucks.size, trucks.mean(), trucks.std()]
    assert_allclose(found, [36, 36 / 3**0.5, 60_000, 300, 60], rtol=0.018)


@check("probability laws", "SciPy")
def laws() -> None:
    z = np.linspace(-7, 7, 57)
    for ours, peer in (
        (Lognormal(mean=np.exp(0.125), std=stats.lognorm(0.5).std()), stats.lognorm(0.5)),
        (Gumbel(mean=np.euler_gamma, std=np.pi / 6**0.5), stats.gumbel_r()),
        (Weibull(mean=1, std=1), stats.expon()),
        (Truncated(Normal(0, 1), -1, 2), stats.truncnorm(-1, 2)),
        (as_distribution(stats.gamma(2.5)), stats.gamma(2.5)),
    ):
        expected = np.where(z < 0, peer.ppf(stats.norm.cdf(z)), peer.isf(stats.norm.sf(z)))
        assert_allclose(_core.law_at(ours._spec, z), expected, rtol=1e-6, atol=1e-8)
