import math
import pickle

import numpy as np
import pytest
from scipy import special, stats

import spanlife as sl
from spanlife.extremes import CompositeGirder, girder_safety, overload_probability
from spanlife.units import DAY, YEAR

SECTION = {
    "top_flange": (0.3, 0.02),
    "web": (1.5, 0.01),
    "bottom_flange": (0.5, 0.03),
    "slab": (2.1, 0.2),
    "haunch": 0.05,
    "steel_strength": 355,
    "concrete_strength": 30,
    "steel_modulus": 210_000,
    "dead_before": 2000,
    "dead_after": 700,
}
GIRDER = CompositeGirder(**SECTION)


def test_section_against_a_hand_calculation():
    # Steel, in m from its underside: plates of 0.015, 0.015 and 0.006 m2 at 0.015, 0.78 and 1.54.
    # A = 0.036, centroid 0.021165 / 0.036 = 0.587917, and
    # I = 0.002813825 + 0.023358975 - 0.036 * 0.587917^2 = 0.0137295.
    before = [0, -2.0 * (1.55 - 0.587917) / 0.0137295, 2.0 * 0.587917 / 0.0137295]
    # Slab: 0.42 m2 at 1.70, so 1.112083 above the steel's centroid; I = 0.0014; its top is at 1.80.
    # n = 7: A = 0.096, centroid 1.282969, I = 0.0137295 + 0.0002 + 0.0225 * 1.112083^2 = 0.0417559.
    unit = np.array([-0.517031 / 7, -0.267031, 1.282969]) / 0.0417559
    after = 0.7 * unit
    # Creep, n = 7 (1 + 2 / 2) = 14: A = 0.066, centroid 1.093409, I = 0.0340669. The slab carries
    # N = 0.7 * 0.06 * 0.417031 / 0.0417559 = 0.419469 MN, and P = 2 phi / (2 + phi) N equals that.
    # M = P (0.606591 + (0.0014 / 0.42) / 0.417031) = 0.257799 MN m.
    creep = -0.419469 / 0.066 + 0.257799 * np.array([-0.706591, -0.456591, 1.093409]) / 0.0340669
    creep[0] = creep[0] / 14 - after[0]
    # Shrinkage, n = 21: A = 0.056, centroid 0.985089, I = 0.0296970. P = 10,000 * 200e-6 * 0.42
    # = 0.84 MN, and M = 0.84 * 0.714911 = 0.600525 MN m.
    shrinkage = -0.84 / 0.056 + 0.600525 * np.array([-0.814911, -0.564911, 0.985089]) / 0.0296970
    shrinkage[0] = shrinkage[0] / 21 + 2.0
    hand = {"dead_before": before, "dead_after": after, "creep": creep, "shrinkage": shrinkage}
    for stage, expected in hand.items():
        assert GIRDER.stresses[stage] == pytest.approx(list(expected), rel=1e-4), stage
    assert GIRDER.live_stresses(1000) == pytest.approx(list(unit), rel=1e-5)
    limits = 1000 * ([-25.5, -355, 355] - np.sum(list(hand.values()), axis=0)) / unit
    assert list(GIRDER.limits.values()) == pytest.approx(list(limits), rel=1e-5)
    assert GIRDER.resistance == GIRDER.limits["steel_bottom"]


def test_a_box_is_two_i_girders():
    doubled = {
        key: (2 * SECTION[key][0], SECTION[key][1])
        for key in ("top_flange", "bottom_flange", "slab")
    }
    box = CompositeGirder(**SECTION | doubled | {"dead_before": 4000, "dead_after": 1400}, webs=2)
    assert box.limits == pytest.approx({name: 2 * m for name, m in GIRDER.limits.items()})


def test_each_limit_can_govern_and_each_action_can_vanish():
    for change, first in [
        ({"concrete_strength": 10}, "concrete"),
        ({"top_flange": (0.2, 0.01), "dead_before": 2500}, "steel_top"),
    ]:
        girder = CompositeGirder(**SECTION | change)
        assert girder.resistance == girder.limits[first]
    bare = CompositeGirder(**SECTION, creep=0, shrinkage=0, modular_ratio=14)
    assert bare.stresses["creep"] == bare.stresses["shrinkage"] == (0, 0, 0)
    assert bare.live_stresses(1000).steel_bottom == pytest.approx(1.093409 / 0.0340669, rel=1e-5)


def test_resistance_is_linear_in_strength_and_dead_load():
    scatter = {"steel_strength": sl.Normal(1.1, 0.05), "dead_before": sl.Normal(1, 0.2)}
    found = GIRDER.sample_resistance(scatter, seed=1)
    unit = GIRDER.live_stresses(1).steel_bottom
    std = math.hypot(0.05 * 355, 0.2 * GIRDER.stresses["dead_before"].steel_bottom) / unit
    assert found.mean == pytest.approx(GIRDER.resistance + 35.5 / unit, abs=4 * std / 316)
    assert found.std == pytest.approx(std, rel=0.01)
    assert found.governing["steel_bottom"] == pytest.approx(1, abs=1e-3)
    again = pickle.loads(pickle.dumps(GIRDER)).sample_resistance(scatter, seed=1)
    assert np.array_equal(again.values, found.values)


@pytest.mark.parametrize(
    ("ratio", "change"),
    [
        ("flange_width", {"top_flange": (0.33, 0.02), "bottom_flange": (0.55, 0.03)}),
        ("flange_thickness", {"top_flange": (0.3, 0.022), "bottom_flange": (0.5, 0.033)}),
        ("web_thickness", {"web": (1.5, 0.011)}),
        ("slab_width", {"slab": (2.31, 0.2)}),
        ("slab_thickness", {"slab": (2.1, 0.22)}),
        ("haunch", {"haunch": 0.055}),
        ("steel_modulus", {"steel_modulus": 231_000, "modular_ratio": 7.7}),
        ("concrete_modulus", {"modular_ratio": 7 / 1.1}),
        ("concrete_strength", {"concrete_strength": 11}),
        ("dead_after", {"dead_after": 770}),
        ("creep", {"creep": 2.2}),
        ("shrinkage", {"shrinkage": 220e-6}),
    ],
)
def test_a_ratio_scales_its_own_size(ratio, change):
    weak = SECTION | {"concrete_strength": 10}
    found = CompositeGirder(**weak).sample_resistance({ratio: 1.1}, samples=100, seed=1)
    assert found.law == pytest.approx(CompositeGirder(**weak | change).resistance)
    assert found.law != pytest.approx(CompositeGirder(**weak).resistance)


def normal_against_exponential(mean, std, start, scale):
    z, tilt = (mean - start) / std, std / scale
    return special.ndtr(-z) + math.exp(tilt**2 / 2 - z * tilt) * special.ndtr(z - tilt)


@pytest.mark.parametrize(
    ("resistance", "load", "expected"),
    [
        (sl.Normal(50, 4), sl.Normal(10, 3), special.ndtr(-8)),
        (sl.Normal(15, 1), sl.Normal(10, 1e-6), special.ndtr(-5)),
        (sl.Normal(0, 3), sl.Normal(5, 4), special.ndtr(1)),
        (stats.lognorm(0.3, scale=math.e**3), stats.lognorm(0.4), special.ndtr(-6)),
        (sl.Normal(900, 90), stats.expon(200, 40), normal_against_exponential(900, 90, 200, 40)),
        (30, stats.expon(), math.exp(-30)),
        (sl.Uniform(2, 3), sl.Uniform(0, 1), 0),
        (sl.Uniform(0, 1), sl.Uniform(2, 3), 1),
        (2, sl.Empirical([1, 2, 3, 4]), 0.75),
    ],
)
def test_integral_against_closed_forms(resistance, load, expected):
    assert overload_probability(resistance, load) == pytest.approx(expected, rel=1e-4, abs=0)


def test_one_resistance_meets_every_load_of_a_period():
    # P(S > R) is uniform, so the mean of 1 - exp(-n U) is 1 - (1 - exp(-n)) / n.
    found = overload_probability(stats.expon(), stats.expon(), repeats=5)
    assert found == pytest.approx(1 - (1 - math.exp(-5)) / 5, rel=1e-5)


PEAKS = stats.expon(100, 50).ppf((np.arange(20_000) + 0.5) / 20_000)


def test_safety_against_closed_forms():
    options = {"duration": 100 * DAY, "period": YEAR, "threshold": 200, "working_days": 250}
    found = girder_safety(sl.Normal(2400, 100), PEAKS, dynamic_factor=2, **options)
    assert found.beta_1 == pytest.approx(2100 / math.hypot(100, 100), rel=1e-3)
    assert found.beta_2 == pytest.approx(math.log(8) / math.hypot(1 / 24, 1 / 3), rel=1e-3)
    expected = normal_against_exponential(2400, 100, 200, 100)
    assert found.pf_per_peak == pytest.approx(expected, rel=0.01)
    assert found.pf == pytest.approx(200 * 250 * expected, rel=0.01)
    assert special.ndtr(-found.beta) == pytest.approx(found.pf)
    # The level is 19 scales beyond the threshold, and 2,707 peaks set the scale.
    spread = math.log(found.pf_interval[1] / found.pf_interval[0])
    assert spread == pytest.approx(2 * 1.96 * 19 / math.sqrt(2707), rel=0.01)
    assert "beta_1" in repr(pickle.loads(pickle.dumps(found)))


def test_a_weak_girder_meets_the_peaks_below_the_threshold():
    found = girder_safety(150, PEAKS, duration=DAY, period=DAY, largest=100)
    assert (found.pf_per_peak, found.pf) == pytest.approx((1 / math.e, 1), rel=1e-3)


@pytest.mark.parametrize("name", ["I-25", "I-30", "I-44", "box-64"])
def test_stand_in_bridges_are_sized_for_l20(name):
    bridge = sl.presets.sakai(name)
    parts = [*bridge.girder.stresses.values(), bridge.girder.live_stresses(bridge.design_moment)]
    concrete, top, bottom = np.sum(parts, axis=0)
    assert 190 < -top <= 206 and 190 < bottom <= 206 and -concrete < 30 / 3.5


def test_the_indices_refuse_a_part_of_the_peaks():
    bridge = sl.presets.sakai("I-25")
    run = sl.simulate(
        bridge.traffic, {"m": bridge.lines}, duration=DAY, seed=1, peaks=99, threads=1
    )
    with pytest.raises(sl.InputError, match="only 99 of"):
        girder_safety(8000, run["m"].peaks, duration=DAY, period=YEAR)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CompositeGirder(**SECTION | {"dead_before": 5000}), "under dead load.*steel_top"),
        (lambda: CompositeGirder(**SECTION | {"web": (1500, 10)}), "in metres"),
        (lambda: CompositeGirder(**SECTION | {"steel_strength": 355e3}), "MPa"),
        (lambda: GIRDER.sample_resistance({"hunch": 1}), "Did you mean 'haunch'"),
        (lambda: GIRDER.sample_resistance({"creep": sl.Normal(1, 0.5)}, seed=1), "above zero"),
        (lambda: girder_safety(900, -PEAKS, duration=DAY, period=DAY), "hogging"),
        (lambda: girder_safety(900, PEAKS, duration=DAY, period=DAY, threshold=600), "too few"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sl.InputError, match=message):
        call()
