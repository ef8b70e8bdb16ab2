"""The kernel of standing queues, against its twin and against moving traffic."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from scipy import stats

import spanlife as sl
from helpers import CAR, TRUCK
from spanlife.extremes import Anchor, jam_effects
from spanlife.extremes._scene import Scene
from spanlife.reference import queue as twin
from spanlife.traffic import JammedLane, ResampledClass

SIZES = st.floats(0.5, 6)
LINES = st.builds(
    lambda spans, part: sl.Beam(spans).moment(at=part * sum(spans)),
    st.lists(st.floats(5, 30), min_size=1, max_size=3),
    st.floats(0.05, 0.95),
)


@st.composite
def fixed_vehicles(draw):
    """A class with nothing random in it, and the same vehicle as the twin takes it."""
    loads = draw(st.lists(st.floats(1, 200), min_size=1, max_size=4))
    spacings = [draw(SIZES) for _ in loads[1:]]
    front, length = draw(SIZES), sum(spacings) + 6 + draw(SIZES)
    overhang = draw(st.sampled_from([front, None]))
    shares = np.divide(loads, sum(loads))
    kind = sl.VehicleClass("any", sum(loads), shares, spacings, length, overhang)
    behind = np.cumsum([overhang or (length - sum(spacings)) / 2, *spacings])
    return kind, twin.Vehicle(0, length, behind, loads)


@settings(max_examples=60)
@given(
    LINES,
    st.lists(fixed_vehicles(), min_size=4, max_size=4),
    st.floats(0, 1),
    SIZES,
    st.sampled_from([1, -1]),
    st.booleans(),
)
def test_fixed_queues_equal_the_twin(line, vehicles, part, gap, direction, heaviest):
    (anchor, second, last, filler), plain = zip(*vehicles, strict=True)
    held, two_ahead, behind, rest = (vehicle._replace(gap=gap) for vehicle in plain)
    shares = [share.mean for share in anchor.axle_shares]
    x, axle = part * line.extent[1], int(np.argmax(shares)) if heaviest else len(shares) - 1
    found = jam_effects(
        sl.Traffic([JammedLane({filler: 1}, gap, 1, direction)]),
        line,
        anchor=Anchor(anchor, x, axle=None if heaviest else axle + 1),
        neighbours={2: second, -1: last},
        samples=2,
        seed=1,
    )
    ahead, following = [rest, two_ahead, *[rest] * 15], [behind, *[rest] * 15]
    expected = twin.effect(line, direction, held, x, axle, ahead, following)
    assert found == pytest.approx([expected] * 2, abs=1e-6)


@settings(max_examples=30)
@given(LINES, st.floats(0, 1), st.sampled_from([1, -1]), st.integers(0, 2**64 - 1))
def test_random_queues_equal_the_twin(line, part, direction, seed):
    traffic = sl.Traffic([JammedLane({CAR: 0.5, TRUCK: 0.5}, sl.Uniform(1, 5), 1, direction)])
    x = part * line.extent[1]
    scene = Scene(traffic, line, 1, Anchor("truck", x), None, None, integrate=False)
    sample, _, drawn = scene.draw(scene.untilted(), seed, 0, 1)
    cuts = np.cumsum(np.array([2, 4])[drawn["kind"]])[:-1]
    behind, shares = (np.split(drawn[name], cuts) for name in ("behind", "share"))
    loads = [weight * share for weight, share in zip(drawn["weight"], shares, strict=True)]
    anchor, *others = map(twin.Vehicle, drawn["gap"], drawn["length"], behind, loads)
    leads = direction * (drawn["front"][1:] - x) > 0
    sides = [[v for v, lead in zip(others, leads, strict=True) if lead == way] for way in (1, 0)]
    expected = twin.effect(line, direction, anchor, x, 1, *sides)
    assert sample.effect[0] == pytest.approx(expected, abs=1e-6)


def site():
    """Lorries whose length grows with their weight."""
    loads = np.outer(np.linspace(50, 400, 40), [0.3, 0.7])
    vehicles = sl.Vehicles(np.arange(40), 20, loads, loads[:, 1:] / 30, overhang=1)
    return ResampledClass("site", vehicles, smoothing=0.1)


@pytest.mark.parametrize("heavy", [TRUCK, site()], ids=["laws", "measured"])
def test_a_queue_with_no_anchor_is_a_snapshot_of_a_crawling_one(heavy):
    traffic = sl.Traffic([JammedLane({CAR: 0.6, heavy: 0.4}, sl.Uniform(1, 9), 10.0, -1)])
    line = sl.InfluenceLine([0, 4, 25], [0, 3, 1])
    history = sl.response(traffic.generate(100_000, seed=1), line)
    crawling = np.interp(np.arange(100, 100_000, 7.0), history.time, history.values)
    standing = jam_effects(traffic, line, samples=20_000, seed=1)
    assert stats.ks_2samp(standing, crawling).pvalue > 0.001


def test_lanes_and_samples_have_streams_of_their_own():
    traffic, line = sl.Traffic([JammedLane({TRUCK: 1}, 2, 1)] * 2), sl.Beam([30]).moment(at=15)
    one, other = (
        jam_effects(traffic, {1: line.scaled(k), 2: line.scaled(1 - k)}, samples=2000, seed=1)
        for k in (1, 0)
    )
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.1
    assert jam_effects(traffic, line, samples=50, seed=1) == pytest.approx((one + other)[:50])


def test_a_queue_that_never_ends_is_refused():
    point, line = sl.VehicleClass("point", 1, [1], []), sl.Beam([30]).moment(at=15)
    with pytest.raises(sl.LimitError, match="holds over"):
        jam_effects(sl.Traffic([sl.Lane({point: 1}, 10, 20)]), line, gap=0)
