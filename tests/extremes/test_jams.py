import math
import pickle

import numpy as np
import pytest
from scipy import special, stats

import spanlife as sl
from spanlife.extremes import (
    Anchor,
    JamRate,
    SamplingWarning,
    jam_effects,
    jam_exceedance,
    jam_level,
    jam_neighbours,
)
from spanlife.traffic import JammedLane, Jams, ResampledClass
from spanlife.units import TF, YEAR

TAKAOKA = sl.presets.takaoka()
LINE = sl.Beam([50]).moment(at=25)
TRAILER = ("trailer_loaded", 25.0)
COMPUTED = {600: 3.571e-2, 800: 1.654e-3, 1000: 7.009e-5, 1200: 3.260e-6}

# Point loads every 10 m with normal weights, so that given the classes the effect is normal.
LIGHT = sl.VehicleClass("light", sl.Normal(100, 10), [1], [], 8)
HEAVY = sl.VehicleClass("heavy", sl.Normal(300, 30), [1], [], 8)
LATTICE = sl.Traffic([JammedLane({LIGHT: 0.99, HEAVY: 0.01}, 2, 1)])
SHORT = sl.InfluenceLine([0, 20, 35], [0, 6, 0])


def exact(level, ahead=0.01, behind=0.01):
    """With a heavy anchor at x = 20, the ordinates are 3 behind it, 6 under it and 2 ahead."""
    total = 0
    for a, p in ((1, 1 - ahead), (3, ahead)):
        for b, q in ((1, 1 - behind), (3, behind)):
            sizes = [18, 2 * a, 3 * b]
            total += p * q * stats.norm(100 * sum(sizes), 10 * math.hypot(*sizes)).sf(level)
    return total


def agrees(estimate, expected):
    return abs(estimate.pf / expected - 1) < 3.5 * estimate.cov


@pytest.mark.parametrize("moment", COMPUTED)
def test_takaokas_computed_probabilities(moment):
    ours, paper = (
        jam_exceedance(TAKAOKA, LINE, moment * TF, anchor=TRAILER, method=method, seed=1)
        for method in ("conditional", "takaoka")
    )
    assert agrees(ours, COMPUTED[moment]) and agrees(paper, COMPUTED[moment])
    assert ours.cov < min(0.02, paper.cov)


@pytest.mark.parametrize("span", [20, 40, 60])
def test_error_at_one_in_a_million(span):
    line, anchor = sl.Beam([span]).moment(at=span / 2), ("trailer_loaded", span / 2)
    level = jam_level(TAKAOKA, line, 1e-6, anchor=anchor, seed=1)
    found = jam_exceedance(TAKAOKA, line, level.level, anchor=anchor, seed=2)
    assert found.cov < 0.02
    assert found.pf == pytest.approx(1e-6, rel=3.5 * math.hypot(found.cov, level.cov))


def test_the_stated_error_is_true_over_seeds():
    runs = [
        jam_exceedance(TAKAOKA, LINE, 1200 * TF, anchor=TRAILER, samples=4000, seed=seed)
        for seed in range(100)
    ]
    assert sum(run.interval[0] < COMPUTED[1200] < run.interval[1] for run in runs) >= 89
    scores = [(run.pf / COMPUTED[1200] - 1) / run.cov for run in runs]
    assert np.std(scores) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("level", [1900, 3000, 4200])
def test_rare_neighbours_against_a_closed_form(level):
    found = jam_exceedance(LATTICE, SHORT, level, anchor=("heavy", 20), seed=1)
    assert agrees(found, exact(level)) and found.cov < 0.02


def test_the_error_holds_at_a_probability_of_3e_20():
    assert agrees(jam_exceedance(LATTICE, SHORT, 5000, anchor=("heavy", 20), seed=1), exact(5000))


@pytest.mark.parametrize("method", ["conditional", "takaoka"])
def test_fixed_neighbours_follow_the_direction(method):
    options = {"anchor": ("heavy", 20), "method": method, "seed": 1}
    fixed = {1: "heavy", -1: "light"}
    assert agrees(
        jam_exceedance(LATTICE, SHORT, 3800, neighbours=fixed, **options), exact(3800, 1, 0)
    )
    back = sl.Traffic([JammedLane(LATTICE.lanes[0].mix, 2, 1, -1)])
    assert agrees(jam_exceedance(back, SHORT, 3800, neighbours=fixed, **options), exact(3800, 0, 1))


def test_the_table_of_neighbours():
    rows = jam_neighbours(LATTICE, SHORT, 3600, anchor=("heavy", 20), place=-1, seed=1)
    assert [(row.vehicle_class, row.share) for row in rows] == [("heavy", 0.01), ("light", 0.99)]
    assert agrees(rows[0].estimate, exact(3600, behind=1))
    assert sum(row.contribution for row in rows) == pytest.approx(exact(3600), rel=0.03)


def test_the_level_for_a_probability_and_for_a_minimum():
    found = jam_level(LATTICE, SHORT, exact(4000), anchor=("heavy", 20), seed=1)
    assert found.level == pytest.approx(4000, abs=np.ptp(found.interval))
    assert 0 < np.ptp(found.interval) < 10
    down = jam_level(
        LATTICE, SHORT.scaled(-1), exact(4000), minimum=True, anchor=("heavy", 20), seed=1
    )
    assert (-down.level, -down.interval[1], -down.interval[0]) == (found.level, *found.interval)
    assert agrees(
        jam_exceedance(LATTICE, SHORT.scaled(-1), -4000, anchor=("heavy", 20), seed=1), exact(4000)
    )
    assert pickle.loads(pickle.dumps(found)) == found


def test_an_anchor_on_a_jump_takes_the_adverse_side():
    shear, alone = sl.Beam([8]).shear(at=2), {"anchor": ("heavy", 2), "seed": 1}
    for ordinate in (0.75, -0.25):
        assert agrees(jam_exceedance(LATTICE, shear, ordinate * 360, **alone), special.ndtr(-2))


def test_an_anchor_that_relieves():
    line = sl.InfluenceLine([0, 10], [-1, 4])
    found = jam_exceedance(LATTICE, line, 280, anchor=("heavy", 0), neighbours={1: LIGHT}, seed=1)
    assert agrees(found, special.ndtr(-180 / 50))


def test_a_second_lane_stands_at_a_random_position():
    # On a level line 30 m long there are always three vehicles in a lane.
    flat = sl.InfluenceLine([0, 30], [1, 1])
    lanes = [
        sl.Lane({LIGHT: 1}, 100, 20, -1),
        sl.Lane({HEAVY: 1}, 100, 20),
        sl.Lane({HEAVY: 1}, 0, 20),
    ]
    options = {"anchor": Anchor("heavy", 15, lane=2), "gap": 2, "seed": 1}
    found = jam_exceedance(sl.Traffic(lanes), {1: flat.scaled(4), 2: flat}, 2500, **options)
    assert agrees(found, special.ndtr(-400 / math.sqrt(3 * 2500)))


def test_a_lanes_jams_give_the_gap_and_the_mix():
    jams = Jams(gap=2, speed=1, per_day=1, length=500, mix=LATTICE.lanes[0].mix)
    traffic = sl.Traffic([sl.Lane({LIGHT: 1}, 100, 20, jams=jams)])
    assert agrees(jam_exceedance(traffic, SHORT, 4000, anchor=("heavy", 20), seed=1), exact(4000))


def test_measured_axles_against_plain_sampling():
    loads = np.outer(np.linspace(50, 400, 60), [0.3, 0.7])
    site = sl.Vehicles(np.arange(60), 20, loads, loads[:, 1:] / 30, overhang=1)
    halves = [ResampledClass("site", part, smoothing=0.05) for part in (site[:30], site[30:])]
    traffic = sl.Traffic(
        [JammedLane(dict(zip(halves, [0.7, 0.3], strict=True)), sl.Uniform(1, 4), 1)]
    )
    plain = jam_effects(traffic, SHORT, anchor=("site", 20), samples=200_000, seed=2)
    found = jam_exceedance(traffic, SHORT, np.quantile(plain, 0.995), anchor=("site", 20), seed=1)
    assert found.pf == pytest.approx(0.005, rel=3.5 * math.hypot(found.cov, 1000**-0.5))


def test_any_one_of_several_heavy_tailed_vehicles_may_fail_the_jam():
    # Three exponential weights add up to a gamma variable.
    kind = sl.VehicleClass("e", stats.expon(scale=100), [1], [], 8)
    traffic, flat = sl.Traffic([JammedLane({kind: 1}, 2, 1)]), sl.InfluenceLine([0, 30], [1, 1])
    found = jam_exceedance(traffic, flat, 2000, seed=1)
    assert agrees(found, stats.gamma(3).sf(20)) and found.cov < 0.05


def test_bounded_weights():
    # Three uniform weights pass 99 % of their greatest sum with probability 0.03^3 / 6.
    traffic = sl.Traffic(
        [JammedLane({sl.VehicleClass("u", sl.Uniform(0, 100), [1], [], 8): 1}, 2, 1)]
    )
    flat, options = sl.InfluenceLine([0, 30], [1, 1]), {"anchor": ("u", 15), "seed": 1}
    assert agrees(jam_exceedance(traffic, flat, 297, **options), 0.03**3 / 6)
    with pytest.warns(SamplingWarning, match="no jam reached 301"):
        never = jam_exceedance(traffic, flat, 301, **options)
    assert (never.pf, never.converged) == (0, False) and 0 < never.interval[1] < 1e-3


def test_too_few_samples_warn():
    with pytest.warns(SamplingWarning, match="worth only"):
        assert not jam_exceedance(TAKAOKA, LINE, 900 * TF, samples=400, seed=1).converged


def test_from_one_jam_to_a_period():
    rate = JamRate(per_day=2, arrangements=30, working_days=250)
    assert rate.probability(1e-7, 50 * YEAR) == pytest.approx(1 - math.exp(-0.075), rel=1e-5)
    assert rate.probability(0.5, YEAR / 500) == pytest.approx(1 - 1 / math.e)
    for each in (rate, JamRate(per_day=2, arrangements=0.25)):
        assert each.probability(each.pf(YEAR / 100), YEAR / 100) == pytest.approx(1 - 1 / math.e)
    assert JamRate(per_day=2, arrangements=0.25).pf(YEAR) == pytest.approx(2 / 365)
    with pytest.raises(sl.InputError, match="needs over one"):
        rate.pf(100)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"anchor": ("trailer_loaded", 51)}, "x = 51 is off the line"),
        ({"anchor": ("trailer_laoded", 25)}, "Did you mean 'trailer_loaded'"),
        ({"anchor": "trailer_loaded"}, "anchor must be"),
        ({"anchor": Anchor("car", 25, lane=2)}, "lane must be"),
        ({"anchor": Anchor("car", 25, axle=2)}, "only 1 axles"),
        ({"neighbours": {1: "bus"}}, "unknown class 'bus'"),
        ({"neighbours": {0: "car"}}, "place 0"),
        ({"neighbours": {1: "car"}, "anchor": None}, "need an anchor"),
        ({"level": -100}, "keep their sign"),
        ({"level": math.nan}, "level must be"),
        ({"traffic": sl.presets.miki("A"), "anchor": None}, "give a gap"),
        ({"samples": 10}, "samples must be"),
        ({"method": "fast"}, "unknown method"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(sl.InputError, match=message):
        jam_exceedance(
            **{"traffic": TAKAOKA, "line": LINE, "level": 6000, "anchor": TRAILER} | changes
        )
