"""A plain flowing lane against closed forms. Limits are four standard errors, or p = 1e-4."""

import decimal

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife import _core
from spanlife.units import DAY, HOUR, TF, YEAR
from traffic.models import BUS, CAR, MIX, TRUCK, gaps

POINT = sl.VehicleClass("point", 100, [1], [])
LINE = {"moment": sl.Beam([20]).moment(at=10)}


def assert_mean(values, expected):
    assert abs(np.mean(values) - expected) <= 4 * stats.sem(values)


def test_flow_mix_and_weights_meet_their_targets_in_every_lane():
    lanes = [sl.Lane(MIX, 1200, 25), sl.Lane({BUS: 0.1, CAR: 0.9}, 1900, 4, -1)]
    vehicles = sl.Traffic(lanes).generate(3 * DAY, seed=1)
    for number, lane in enumerate(lanes, 1):
        own = vehicles[vehicles.lane == number]
        assert abs(len(own) - lane.flow * 72) < 4 * np.sqrt(lane.flow * 72 / 3)
        assert set(own.speed) == {lane.speed}
        assert set(own.direction) == {lane.direction}
        assert gaps(own).min() == pytest.approx(1.5, abs=1e-3)
        assert gaps(own).min() >= 1.5
        for kind, share in lane.mix.items():
            members = own.vehicle_class == kind.name
            assert_mean(members, share)
            assert stats.kstest(own.gross_weight[members], kind.weight.cdf).pvalue > 1e-4


def test_truncated_weights_have_the_means_worked_out_for_mikis_classes():
    vehicles = sl.presets.miki("C", flow=2000).generate(4 * DAY, seed=1)
    means = {"C": 1.451, "ST": 3.443, "LT": 8.931, "LLT": 18.155, "TT": 22.225}
    for name, mean in means.items():
        assert_mean(vehicles.gross_weight[vehicles.vehicle_class == name] / TF, mean)


def test_random_geometry_follows_its_laws():
    buses = sl.Traffic(sl.Lane({BUS: 1}, 500, 20)).generate(DAY, seed=1)
    assert stats.kstest(buses.wheelbase, stats.uniform(5, 2).cdf).pvalue > 1e-4
    assert_mean(buses.length, 11)
    front, rear = buses.axle_loads.flat.reshape(-1, 2).T
    assert stats.kstest(0.6 * front / rear, stats.uniform(0.3, 0.2).cdf).pvalue > 1e-4
    np.testing.assert_allclose(buses.overhang, (buses.length - buses.wheelbase).clip(min=0) / 2)


@pytest.mark.parametrize("order", [1, 2, 3, 16, 17, 1000])
def test_headways_are_erlang_and_independent(order):
    lane = sl.Lane({POINT: 1}, 1800, 25, headway=sl.Erlang(order), min_gap=0)
    headways = np.diff(sl.Traffic(lane).generate(2 * DAY, seed=1).time)
    assert stats.kstest(headways, stats.gamma(order, scale=2 / order).cdf).pvalue > 1e-4
    for lag in (1, 8, 64):
        assert abs(np.corrcoef(headways[lag:], headways[:-lag])[0, 1]) < 4 / headways.size**0.5


def test_constant_headways_keep_their_rhythm_over_every_seam():
    time = sl.Traffic(sl.Lane(MIX, 700, 25, headway="constant")).generate(DAY, seed=1).time
    assert time.size == 700 * 24
    np.testing.assert_allclose(np.diff(time), HOUR / 700, atol=2**-16)


@pytest.mark.parametrize(
    "headway", [sl.Erlang(3), "exponential", sl.Empirical([1, 1, 10]), sl.Lognormal(mean=1, std=2)]
)
def test_a_trickle_keeps_its_flow_although_each_block_starts_afresh(headway):
    traffic = sl.Traffic(sl.Lane({POINT: 1}, 0.5, 25, headway=headway))
    time = traffic.generate(10 * YEAR, seed=1).time
    assert_mean(np.bincount((time // DAY).astype(int), minlength=3650), 12)
    assert stats.kstest(time[::7] % _core.BLOCK / _core.BLOCK, "uniform").pvalue > 1e-4


@pytest.mark.parametrize(("headway", "wait"), [(sl.Erlang(3), 2 / 3), ("constant", 1 / 2)])
def test_no_vehicle_is_forced_at_time_zero(headway, wait):
    """The mean wait from a random instant is (1 + CoV^2) / 2 mean headways."""
    traffic = sl.Traffic([sl.Lane({POINT: 1}, 36, 25, headway=headway)] * 1000)
    vehicles = traffic.generate(HOUR, seed=1)
    firsts = vehicles.time[np.unique(vehicles.lane, return_index=True)[1]]
    assert firsts.min() > 0
    assert_mean(firsts, 100 * wait)


def test_an_empty_lane_does_not_end_the_run_and_48_hours_give_48_maxima():
    traffic = sl.Traffic([sl.Lane(MIX, 0, 25), sl.Lane(MIX, 200, 25)])
    result = sl.simulate(traffic, LINE, duration=48 * HOUR, seed=1, block=HOUR, threads=1)
    assert result["moment"].block_maxima.size == 48
    assert (result["moment"].block_maxima > 0).all()
    assert len(sl.Traffic(traffic.lanes[0]).generate(DAY, seed=1)) == 0


def test_lanes_blocks_and_seeds_never_share_numbers():
    traffic = sl.Traffic([sl.Lane({TRUCK: 1}, 100, 25)] * 3)
    runs = [traffic.generate(DAY, seed=seed) for seed in (0, 1, 2)]
    weights = np.concatenate([run.gross_weight for run in runs])
    assert np.unique(weights).size == weights.size
    within_block = np.concatenate([run.time % _core.BLOCK for run in runs])
    assert np.unique(within_block).size > 0.999 * within_block.size


def test_class_weight_and_headway_are_independent():
    twin = sl.VehicleClass("twin", TRUCK.weight, [1], [])
    other = sl.VehicleClass("other", TRUCK.weight, [1], [])
    vehicles = sl.Traffic(sl.Lane({twin: 0.5, other: 0.5}, 1000, 25)).generate(DAY, seed=1)
    columns = [np.diff(vehicles.time, prepend=0), vehicles.gross_weight]
    matrix = np.corrcoef([*columns, vehicles.vehicle_class == "twin"])
    assert np.abs(matrix - np.eye(3)).max() < 4 / np.sqrt(len(vehicles))


def test_our_exponential_is_within_two_units_in_the_last_place():
    law = {"lognormal": {"log_mean": 0.0, "log_std": 1.0}}
    x = np.concatenate([np.linspace(-708, 709.7, 2001), np.linspace(-2, 2, 2001)])
    exact = [float(decimal.Decimal(value).exp()) for value in x]
    np.testing.assert_array_max_ulp(_core.law_at(law, x), exact, 2)
    ends = np.array([-np.inf, -800, -745, 0, 710, np.inf, np.nan])
    expected = [0, 0, 5e-324, 1, np.inf, np.inf, np.nan]
    np.testing.assert_array_equal(_core.law_at(law, ends), expected)


def test_our_logarithm_gives_an_exponential_law_far_into_both_tails():
    keys = {"seed": 1, "slot": 0, "process": "flow"}
    stream = {"keys": keys, "index": 0, "attribute": "headway", "kind": {"erlang": 1}}
    waits = np.array(_core.traffic_draws(stream, 10**6))
    for p in (1e-4, 1e-2, 0.5):
        assert_mean(waits > -np.log(p), p)
        assert_mean(waits < -np.log1p(-p), p)


def test_batched_normal_numbers_are_the_box_muller_transform_of_the_uniform_ones():
    stream = {"keys": {"seed": 1, "slot": 0, "process": "flow"}, "index": 0, "attribute": "weight"}
    uniforms, normals = (
        np.reshape(_core.traffic_draws(stream | {"kind": kind}, 128_000), (-1, 2, 64))
        for kind in ("wide_uniform", "wide_normal")
    )
    radius, angle = np.sqrt(-2 * np.log(uniforms[:, 0])), 2 * np.pi * (uniforms[:, 1] - 0.5)
    np.testing.assert_allclose(normals[:, 0], radius * np.sin(angle), rtol=0, atol=1e-12)
    np.testing.assert_allclose(normals[:, 1], radius * np.cos(angle), rtol=0, atol=1e-12)
    assert stats.kstest(normals.ravel(), "norm").pvalue > 1e-4
