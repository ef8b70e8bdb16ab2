import numpy as np
import pytest

import spanlife as sl
from helpers import two_way
from spanlife.units import DAY, TF


def test_ranges_are_not_amplitudes():
    cycles = sl.rainflow([0, 80] * 1000 + [0]).repeated(2000)
    assert sl.damage(cycles, sl.curves.eurocode(80)) == pytest.approx(1)


def test_below_the_knee():
    curve = sl.SNCurve(strength=300, slope=5, cycles=1e6, knees={1e6: 9})
    cycles = sl.Cycles([400, 340, 300, 240, 180, 120], [1e3, 5e3, 2e4, 1e5, 5e5, 2e6])
    assert sl.damage(cycles, curve) == pytest.approx(0.052548, abs=5e-7)
    assert curve.strength_at(curve.endurance(cycles.ranges)) == pytest.approx(cycles.ranges)


@pytest.mark.parametrize(
    ("category", "knee", "cutoff"), [(160, 117.9, 64.8), (80, 58.9, 32.4), (36, 26.5, 14.6)]
)
def test_eurocode_knee_and_cutoff(category, knee, cutoff):
    curve = sl.curves.eurocode(category)
    assert curve.strength_at([5e6, 1e8, 1e12]) == pytest.approx([knee, cutoff, cutoff], abs=0.05)
    assert curve.endurance([curve.cutoff, curve.cutoff * 0.999]) == pytest.approx([1e8, np.inf])


def test_jssc_has_two_cutoffs():
    curve = sl.curves.jssc("G")
    assert sl.damage(sl.Cycles([31, 20], [1e9, 1e9]), curve) == 0
    expected = (33**3 + 100 * 20**3) / 50**3 / 2e6
    assert sl.damage(sl.Cycles([33, 20, 14], [1, 100, 1e9]), curve) == pytest.approx(expected)


@pytest.mark.parametrize("modulus", [30, 50, 70, 100])
def test_damage_from_the_spectrum_equals_that_from_the_cycles(modulus):
    vehicles, line = two_way().generate(10 * DAY, seed=1), sl.Beam([40]).moment(20)
    cycles = sl.rainflow(sl.response(vehicles, line).values).scaled(1 / modulus)
    spectrum = sl.simulate(vehicles, {"it": line})["it"].spectrum.scaled(1 / modulus)
    for curve, tolerance in [(sl.SNCurve(80, 9), 1e-4), (sl.curves.eurocode(71), 1e-3)]:
        exact = sl.damage(cycles, curve)
        assert sl.damage(spectrum, curve) == pytest.approx(exact, rel=tolerance)


def test_a_bin_astride_the_cutoff_is_reported():
    curve, cycles = sl.SNCurve(80, cutoff=32.1), sl.Cycles([*np.linspace(32.01, 32.2, 50), 40])
    low, high = sl.fatigue.damage_bounds(sl.Spectrum.of(cycles), curve)
    assert low == pytest.approx(1 / curve.endurance(40))
    assert low < sl.damage(cycles, curve) < high


def test_two_ranges_in_one_bin_stay_on_their_sides_of_the_cutoff():
    curve, cycles = sl.SNCurve(80, cutoff=32.1), sl.Cycles([32.09, 32.11], [1000, 3])
    assert len(sl.Spectrum.of(cycles)) == 1
    assert sl.damage(sl.Spectrum.of(cycles), curve) == pytest.approx(sl.damage(cycles, curve))


def test_design_loads_and_alpha():
    spans = (10, 20, 50, 100)
    assert [sl.design.l20_moment(s) / TF for s in spans] == pytest.approx(
        [50.625, 127.5, 515.625, 1612.5]
    )
    assert [sl.design.t20_moment(s) / TF for s in spans] == pytest.approx([42, 92, 242, 492])
    passages = sl.fatigue.design_load_passages(
        sl.Cycles([10], [6]), vehicles=3, design_range=20, alpha=0.5
    )
    assert passages == pytest.approx(2 / 64)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sl.curves.eurocode(81), "160, 140, 125"),
        (lambda: sl.curves.jssc("Z"), "'A', 'B'"),
        (lambda: sl.SNCurve(-40), "strength must be above zero"),
        (lambda: sl.damage([1, 2], sl.SNCurve(40)), "cycles must be of type Cycles"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.InputError, match=message):
        call()
