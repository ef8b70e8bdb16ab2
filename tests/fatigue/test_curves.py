"""The codes' curves against their own tables, and damage in parts."""

import pickle

import numpy as np
import pytest
from pytest import approx

import spanlife as sl
from spanlife import curves, fatigue


@pytest.mark.parametrize(
    ("category", "knee", "cutoff"), [(160, 117.9, 64.8), (80, 58.9, 32.4), (36, 26.5, 14.6)]
)
def test_eurocode(category, knee, cutoff):
    curve = curves.eurocode(category)
    assert curve.strength_at([2e6, 5e6, 1e8, 1e10]) == approx(
        [category, knee, cutoff, cutoff], abs=0.05
    )
    assert curve.limit == approx(knee, abs=0.05)


def test_eurocode_shear_and_partial_factors():
    curve = curves.eurocode(100, shear=True)
    assert curve.endurance([200, 45.6]) == approx([2e6 / 32, np.inf])
    assert curve.cutoff == approx(45.7, abs=0.05)
    assert curves.eurocode_gamma_mf("safe_life", "high") == 1.35
    assert curves.eurocode_gamma_mf("damage_tolerant", "low") == 1.0


@pytest.mark.parametrize(
    ("category", "strength", "threshold"),
    [
        ("A", 160.0, 165.5), ("B", 125.3, 110.3), ("B'", 100.0, 82.7), ("C", 89.7, 68.9),
        ("C'", 89.7, 82.7), ("D", 71.2, 48.3), ("E", 56.5, 31.0), ("E'", 40.0, 17.9),
    ],
)  # fmt: skip
def test_aashto(category, strength, threshold):
    curve = curves.aashto(category)
    assert (curve.strength, curve.limit) == approx((strength, threshold), abs=0.06)


def test_aashto_counts_every_cycle_once_the_threshold_is_exceeded():
    ksi, curve = sl.units.KSI, curves.aashto("C")
    assert sl.damage(sl.Cycles([10 * ksi, ksi], [1, 44e8]), curve) == 0
    assert sl.damage(sl.Cycles([10.1 * ksi, ksi], [1, 44e8]), curve) == approx(1, rel=1e-6)


@pytest.mark.parametrize(
    ("category", "slope", "k2", "s0"),
    [
        ("B", 4, 1.01e15, 100), ("C", 3.5, 4.23e13, 78), ("D", 3, 1.52e12, 53),
        ("E", 3, 1.04e12, 47), ("F", 3, 6.32e11, 40), ("F2", 3, 4.31e11, 35),
        ("G", 3, 2.48e11, 29), ("W", 3, 1.57e11, 25), ("S", 8, 2.09e22, 82), ("T", 3, 1.46e12, 53),
    ],
)  # fmt: skip
def test_bs7608(category, slope, k2, s0):
    curve = curves.bs7608(category)
    assert curve.endurance(200) == approx(k2 / 200**slope, rel=0.005)
    assert curve.limit == approx(s0, abs=0.5)
    assert curve.endurance(curve.limit / 2) == approx(1e7 * 2 ** (slope + 2))


def test_bs7608_options():
    assert curves.bs7608("F", deviations=0).endurance(100) == approx(1.73e6, rel=0.003)
    assert curves.bs7608("F", edition=2014).endurance(30) == approx(6.32e11 / 30**3, rel=0.002)


@pytest.mark.parametrize(
    ("category", "log_a2", "limit"),
    [
        ("B1", 17.146, 106.97), ("B2", 16.856, 93.59), ("C", 16.320, 73.10), ("C1", 16.081, 65.50),
        ("C2", 15.835, 58.48), ("D", 15.606, 52.63), ("E", 15.350, 46.78), ("F", 15.091, 41.52),
        ("F1", 14.832, 36.84), ("F3", 14.576, 32.75), ("G", 14.330, 29.24), ("W1", 14.101, 26.32),
        ("W2", 13.845, 23.39), ("W3", 13.617, 21.05),
    ],
)  # fmt: skip
def test_dnv(category, log_a2, limit):
    curve = curves.dnv(category)
    assert np.log10(curve.endurance(10)) + 5 == approx(log_a2, abs=0.001)
    assert curve.limit == approx(limit, rel=5e-4)


def test_dnv_options():
    for category, log_a2 in {"C": 16.615, "C1": 16.377, "C2": 16.130, "D": 15.606}.items():
        life = curves.dnv(category, edition=2024).endurance(10)
        assert np.log10(life) + 5 == approx(log_a2, abs=0.002)
    for edition, k in {2012: 0.15, 2016: 0.05}.items():
        thick = curves.dnv("C", thickness=0.05, edition=edition)
        assert thick.limit == approx(73.10 / 2**k, rel=5e-4)
    assert curves.dnv("D", thickness=0.01).strength == curves.dnv("D").strength
    with pytest.raises(sl.InputError, match=r"40 mm is 0\.04"):
        curves.dnv("D", thickness=40)


def test_jssc_has_two_cut_offs():
    curve = curves.jssc("G")
    assert sl.damage(sl.Cycles([31, 25], [1e9, 1e9]), curve) == 0
    mixed = sl.Cycles([50, 25, 14], [1e6, 4e6, 1e9])
    assert sl.damage(mixed, curve) == approx(0.5 + 0.25)
    assert sl.damage(mixed.scaled(0.9), curve.scaled(0.9)) == approx(0.75)


@pytest.mark.parametrize(
    ("make", "listed"),
    [
        (curves.eurocode, "160, 140"), (curves.aashto, "'A', 'B'"), (curves.jssc, "'G', 'H'"),
        (curves.bs7608, "'F', 'F2'"), (curves.dnv, "'B1', 'B2'"),
    ],
)  # fmt: skip
def test_unknown_classes_and_editions_list_the_known(make, listed):
    with pytest.raises(sl.InputError, match=listed):
        make("Z")
    with pytest.raises(sl.InputError, match="edition"):
        make("D", edition=1900)


@pytest.mark.parametrize("factor", ["concentration", "alpha", "dynamic", "gamma_ff", "gamma_mf"])
def test_each_factor_of_a_detail_multiplies_the_stress(factor):
    detail = fatigue.Detail(sl.SNCurve(80), section_modulus=0.04, **{factor: 2})
    assert sl.damage(sl.Cycles([1600], [2e6]), pickle.loads(pickle.dumps(detail))) == approx(1)
    assert detail.stress(sl.Cycles([1600])).largest == approx(40 if "gamma" in factor else 80)


def test_an_impact_is_not_taken_for_a_dynamic_factor():
    with pytest.raises(sl.InputError, match=r"1\.15"):
        fatigue.Detail(sl.SNCurve(80), dynamic=0.15)


def test_damage_by_range_on_four_slopes():
    curve = sl.SNCurve(100, 3, 1e6, knees={8e6: 5, 256e6: 7, 256e6 * 128: 9})
    cycles = sl.Cycles([100, 25, 12.5, 6.25], [1e5, 0.2 * 256e6, 0.3 * 256e6 * 128, 256e6 * 2**16])
    parts, edges = fatigue.damage_by_range(cycles, curve, [0, 10, 20, 30, 50, 100])
    assert parts == approx([1, 0.3, 0.2, 0, 0.1])
    assert edges.tolist() == [0, 10, 20, 30, 50, 100]


def test_parts_add_up_for_simulated_traffic():
    line = sl.Beam([30]).moment(at=15)
    run = sl.simulate(
        sl.presets.miki("B"), {"m": line}, duration=sl.units.DAY, seed=1, by_class=True
    )
    effect = run["m"]
    # The two-axle trucks alone stay under the fatigue limit, but the whole traffic does not.
    curve = sl.SNCurve(80, cutoff=10, fatigue_limit=94)
    detail = fatigue.Detail(curve, stress_per_unit=95 / effect.spectrum.largest)
    total, by_class = (
        sl.damage(effect.spectrum, detail),
        fatigue.damage_by_class(effect.by_class, detail),
    )
    assert sl.damage(effect.by_class["LT"], detail) == 0 < by_class["LT"]
    assert sum(by_class.values()) == approx(total, rel=1e-3)
    assert fatigue.damage_by_range(effect.spectrum, detail)[0].sum() == approx(total, rel=1e-4)
    with pytest.raises(sl.InputError, match="by_class=True"):
        fatigue.damage_by_class(None, detail)


def test_equivalent_range_reaches_the_category_at_a_damage_of_one():
    curve = curves.eurocode(80)
    cycles = sl.Cycles([90, 45], 0.5 * curve.endurance([90, 45]))
    assert fatigue.damage_equivalent_range(cycles, curve) == approx(80)
    assert fatigue.damage_equivalent_range(cycles, curve, count=16e6) == approx(40)
