"""Jammed lanes, and jams in flowing ones."""

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife.traffic import JammedLane, Jams
from spanlife.units import DAY, HOUR
from traffic.models import BUS, CAR, MIX, TRUCK, gaps


def with_jams(period, flow=600, **jams):
    lane = sl.Lane(MIX, flow, 25, jams=Jams(**{"gap": 2.0, "speed": 2.0} | jams))
    return sl.Traffic(lane).generate(period, seed=1)


def queues(vehicles):
    slow = vehicles[vehicles.speed < 10]
    return [
        slow[rows] for rows in np.split(np.arange(len(slow)), 1 + np.flatnonzero(gaps(slow) > 50))
    ]


def test_a_fixed_gap_holds_to_a_millimetre_over_every_seam():
    lane = JammedLane({CAR: 0.6, TRUCK: 0.3, BUS: 0.1}, 2.71, 3, -1)
    vehicles = sl.Traffic(lane).generate(4 * DAY, seed=1)
    assert len(vehicles) > 5 * 16384
    np.testing.assert_allclose(gaps(vehicles), 2.71, atol=1e-3)
    assert len(vehicles) == pytest.approx(96 * lane.flow, rel=0.005)
    assert set(vehicles.direction) == {-1}
    for kind, share in lane.mix.items():
        members = vehicles.vehicle_class == kind.name
        assert stats.binomtest(members.sum(), members.size, share).pvalue > 1e-4
        assert stats.kstest(vehicles.gross_weight[members], kind.weight.cdf).pvalue > 1e-4


def test_random_gaps_follow_their_law():
    law = stats.gamma(3.0)
    vehicles = sl.Traffic(JammedLane(MIX, law, 2, lateral=0.5)).generate(2 * DAY, seed=1)
    assert stats.kstest(gaps(vehicles), law.cdf).pvalue > 1e-4
    assert set(vehicles.lateral) == {0.5}


def test_identical_loads_give_the_moment_of_a_hand_calculation_and_never_leave_the_bridge():
    """100 kN each 10 m on 50 m: 100 (12.5 + 2 x 7.5 + 2 x 2.5) = 3250, and 3000 between."""
    load = sl.VehicleClass("load", 100, [1], [], length=8)
    vehicles = sl.Traffic(JammedLane({load: 1}, 2, 5)).generate(DAY, seed=1)
    assert len(vehicles) == 43200
    history = sl.response(vehicles, sl.Beam([50]).moment(at=25))
    full = history.values[(history.time > 20) & (history.time < DAY - 1)]
    assert (full.min(), full.max()) == pytest.approx((3000, 3250), rel=1e-5)


def test_jammed_lanes_start_anywhere_in_the_queue_and_share_nothing():
    vehicles = sl.Traffic([JammedLane({CAR: 1}, 1.5, 1)] * 60).generate(30, seed=1)
    assert stats.kstest(vehicles.time[:60], stats.uniform(0, 6).cdf).pvalue > 1e-4
    assert np.unique(vehicles.gross_weight).size == len(vehicles) == 300


@pytest.mark.parametrize("per_day", [0.5, 3])
def test_so_many_jams_a_day_of_the_given_length(per_day):
    jams = queues(with_jams(20 * DAY, flow=100, per_day=per_day, length=900))
    assert len(jams) == 20 * per_day
    for jam in jams:
        np.testing.assert_allclose(gaps(jam), 2, atol=1e-4)
        assert 900 - 14 < (jam.length + 2).sum() <= 900
    starts = np.array([jam.time[0] for jam in jams]) * per_day / DAY
    np.testing.assert_array_equal(starts // 1, range(len(jams)))
    assert stats.kstest(starts % 1, "uniform").pvalue > 1e-4


def test_jams_at_set_times_with_their_own_mix_may_run_past_midnight():
    vehicles = with_jams(3 * DAY, at=[23.5 * HOUR, 8 * HOUR], duration=3 * HOUR, mix={BUS: 1})
    jams = queues(vehicles)
    hours = [8, 23.5, 32, 47.5, 56, 71.5]
    np.testing.assert_allclose([jam.time[0] / HOUR for jam in jams], hours, atol=1e-3)
    assert [np.ptp(jam.time) for jam in jams[:-1]] == pytest.approx([3 * HOUR] * 5, abs=20)
    np.testing.assert_array_equal(vehicles.vehicle_class == "bus", vehicles.speed == 2)


@pytest.mark.parametrize("clearance", [60, 500])
def test_no_vehicle_runs_into_a_jam_within_the_clearance(clearance):
    vehicles = with_jams(2 * DAY, flow=3000, per_day=24, length=300, clearance=clearance)

    def least_gap(metres):
        return gaps(
            vehicles.replace(time=vehicles.time + metres / vehicles.speed, duration=None)
        ).min()

    assert least_gap(0) >= 1.5
    assert least_gap(clearance) > 0
    assert least_gap(1.5 * clearance) < 0


def test_between_jams_the_flow_is_untouched():
    vehicles = with_jams(DAY, at=[HOUR], duration=600, clearance=100)
    plain = sl.Traffic(sl.Lane(MIX, 600, 25)).generate(DAY, seed=1)
    missing = np.setdiff1d(plain.time, vehicles.time)
    assert missing.size + (vehicles.speed == 25).sum() == len(plain)
    assert HOUR - 1 < missing.min() < missing.max() < HOUR + 651


def test_a_bridge_longer_than_the_clearance_can_be_refused():
    traffic = sl.Traffic(sl.Lane(MIX, 600, 25, jams=Jams(gap=2, speed=2, per_day=1, length=900)))
    traffic._require_clearance(500)
    with pytest.raises(sl.InputError, match="clearance of 500 m, but the bridge is 800 m"):
        traffic._require_clearance(800)
