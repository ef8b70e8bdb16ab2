"""The options of a flowing lane. Limits are four standard errors, or p = 1e-4."""

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife.traffic import Platoons, Profile, ResampledClass
from spanlife.units import DAY, HOUR, WEEK
from traffic.models import BUS, CAR, MIX, RUSH, TRUCK, gaps, record


def generate(duration=DAY, mix=MIX, flow=600, speed=25, **options):
    return sl.Traffic(sl.Lane(mix, flow, speed, **options)).generate(duration, seed=1)


def by_hour(vehicles, hours=24):
    return np.bincount((vehicles.time // HOUR % hours).astype(int), minlength=hours)


def assert_counts(counts, expected):
    assert (np.abs(counts - expected) <= 4 * np.sqrt(expected)).all()


@pytest.mark.parametrize("headway", [sl.Erlang(3), "constant"])
def test_flow_follows_the_hours_and_weekdays(headway):
    hours, days = np.arange(1, 25), np.array([5, 5, 5, 5, 6, 2, 1])
    vehicles = generate(2 * WEEK, flow=200, flow_profile=Profile(hours, days), headway=headway)
    pattern = np.outer(days, hours).ravel()
    expected = 2 * 200 * pattern / pattern.mean()
    assert_counts(by_hour(vehicles, 168), expected)
    if headway == "constant":
        assert len(vehicles) == 200 * 336
        assert np.abs(by_hour(vehicles, 168) - expected).max() < 3


def test_each_class_follows_its_own_profile_and_keeps_its_share():
    nights = np.array([3] * 6 + [1] * 18)
    vehicles = generate(WEEK, flow_profile={TRUCK: Profile(nights)})
    trucks = vehicles.vehicle_class == "truck"
    assert_counts(by_hour(vehicles[trucks]), 7 * 180 * nights / nights.mean())
    assert_counts(by_hour(vehicles[~trucks]), 7 * 420)


def test_a_quiet_hour_is_empty_and_keeps_its_place_among_the_maxima():
    # So busy that there is often a queue when the hour ends.
    lane = sl.Lane(MIX, 1500, 8, flow_profile=Profile([1, 0, 0, 1] * 6))
    counts = by_hour(sl.Traffic(lane).generate(WEEK, seed=1))
    np.testing.assert_array_equal(counts > 0, [1, 0, 0, 1] * 6)
    assert_counts(counts[counts > 0], 7 * 3000)
    line = {"moment": sl.Beam([20]).moment(at=10)}
    result = sl.simulate(sl.Traffic(lane), line, duration=DAY, seed=1, block=HOUR, threads=1)
    maxima = result["moment"].block_maxima
    assert (maxima[2::4] == 0).all()
    assert (maxima[3::4] > 0).all()


def test_speed_follows_its_profile():
    vehicles = generate(speed=20, speed_profile=Profile([3] * 12 + [1] * 12))
    assert set(vehicles.between(0, 12 * HOUR).speed) == {30}
    assert set(vehicles.between(12 * HOUR + 5, DAY).speed) == {10}


def test_each_class_has_its_own_speeds_and_gaps_hold_at_the_entry():
    vehicles = generate(flow=2000, speed={CAR: sl.Normal(30, 4), TRUCK: 22})
    cars = vehicles.vehicle_class == "car"
    assert stats.kstest(vehicles.speed[cars], stats.norm(30, 4).cdf).pvalue > 1e-4
    assert set(vehicles.speed[~cars]) == {22}
    assert 1.5 <= gaps(vehicles).min() < 1.502


@pytest.mark.parametrize("law", [stats.lognorm(0.6, scale=7), stats.uniform(1, 3)])
def test_a_headway_law_gives_its_shape_at_the_lanes_flow(law):
    headways = np.diff(generate(flow=300, headway=law).time)
    assert stats.kstest(headways * law.mean() / 12, law.cdf).pvalue > 1e-4


def test_measured_headways_come_back_as_they_were_given():
    headways = np.diff(generate(flow=900, headway=sl.Empirical([2, 2, 2, 10])).time).round(3)
    assert_counts(
        np.array([(headways == 2).sum(), (headways == 10).sum()]), np.array([16200, 5400])
    )


def test_platoons_have_geometric_sizes_and_keep_the_flow_and_mix():
    mix = {CAR: 0.6, TRUCK: 0.3, BUS: 0.1}
    platoons = Platoons([TRUCK, BUS], mean_size=2.5, gap=11.0)
    vehicles = generate(WEEK, mix, 300, sl.Uniform(20, 25), platoons=platoons)
    for kind, share in mix.items():
        count, expected = (vehicles.vehicle_class == kind.name).sum(), share * 300 * 168
        assert abs(count - expected) < 4 * np.sqrt(4 * expected)  # Clusters widen the scatter.
    follows = np.append(False, np.diff(vehicles.speed) == 0)
    np.testing.assert_allclose(gaps(vehicles)[follows[1:]], 11, atol=1e-3)
    heavy = vehicles.vehicle_class != "car"
    assert heavy[follows].all()
    sizes = np.bincount(np.cumsum(~follows[heavy]))[1:]
    assert_counts(np.bincount(sizes)[1:6], sizes.size * stats.geom(0.4).pmf(range(1, 6)))


def test_lateral_scatter_changes_nothing_else():
    plain, scattered = generate(), generate(lateral=sl.Normal(-0.2, 0.3))
    assert np.isnan(plain.lateral).all()
    assert stats.kstest(scattered.lateral, stats.norm(-0.2, 0.3).cdf).pvalue > 1e-4
    # The one goes the quick way through the generator and the other the general way.
    np.testing.assert_array_equal(plain.time, scattered.time)
    np.testing.assert_array_equal(plain.axle_loads.flat, scattered.axle_loads.flat)


def test_resampled_vehicles_come_whole_and_equally_often():
    real = sl.Vehicles(
        [0, 9, 20], 20, [[50, 90], [10], [60, 70, 80]], [[4], [], [3, 1.3]], track=[2, 1.5, 1.9]
    )
    vehicles = generate(mix={ResampledClass("real", real): 1})
    for one in real:
        same = vehicles[vehicles.axle_count == one.axle_count[0]]
        assert_counts(len(same), len(vehicles) / 3)
        assert (same.axle_loads.flat.reshape(len(same), -1) == one.axle_loads[0]).all()
        assert set(same.wheelbase) == set(one.wheelbase)
        assert set(same.track) == set(one.track)


def test_smoothing_scales_whole_vehicles_by_a_lognormal_factor():
    real = sl.Vehicles([0], 20, [[50, 150]], [[4]])
    vehicles = generate(mix={ResampledClass("real", real, smoothing=0.1): 1})
    factor = stats.lognorm(np.sqrt(np.log(1.01)), scale=1 / np.sqrt(1.01))
    assert stats.kstest(vehicles.gross_weight / 200, factor.cdf).pvalue > 1e-4
    np.testing.assert_allclose(vehicles.axle_loads.flat[::2], vehicles.gross_weight / 4)


@pytest.mark.parametrize(
    "option",
    [
        {"direction": -1},
        {"headway": "exponential"},
        {"headway": "constant"},
        {"headway": sl.Erlang(4)},
        {"headway": sl.Uniform(1, 2)},
        {"min_gap": 10},
        {"speed": sl.Normal(25, 2)},
        {"flow_profile": RUSH},
        {"speed_profile": Profile([1, 2] * 12)},
        {"platoons": Platoons([TRUCK], 2, 10)},
        {"mix": {ResampledClass("real", record(HOUR)): 1}},
    ],
    ids=str,
)
def test_each_option_changes_the_damage(option):
    def damage(**options):
        lane = sl.Lane(**{"mix": MIX, "flow": 1000, "speed": 25} | options)
        line = {"moment": sl.Beam([60]).moment(at=15)}
        result = sl.simulate(sl.Traffic(lane), line, duration=2 * HOUR, seed=1, threads=1)
        return result["moment"].spectrum.power_sum(3)

    assert damage(**option) != pytest.approx(damage(), rel=1e-6)
