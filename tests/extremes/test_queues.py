"""The kernel of standing queues, against moving traffic. Its twin is in `verify`."""

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from helpers import CAR, TRUCK
from spanlife.extremes import jam_effects
from spanlife.traffic import JammedLane, ResampledClass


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
