"""Miki's passages of a design load."""

import pytest
from pytest import approx

import spanlife as sl
from spanlife import fatigue

LINE = sl.Beam([50]).moment(at=25)
L20 = {"design_range": sl.design.l20_moment(50), "seed": 1}


def test_a_day_is_the_sum_of_its_hours():
    # Computed independently: 1000 n_r is 62.5 for A at 500 an hour, and 4.75 for E at 1500.
    hours = [(500, "A")] * 8 + [(1500, "E")] * 12 + [(0, "C")] * 4
    day = fatigue.daily_passages(hours, LINE, **L20)
    assert day.per_day == approx(8 * 500 * 0.0625 + 12 * 1500 * 0.00475, abs=4 * day.error)
    assert 0.001 < day.error / day.per_day < 0.01
    assert (day.vehicles_per_day, day.heavy_per_day) == approx(
        (22_000, 4000 * 0.85 + 18_000 * 0.13)
    )
    assert day.by_hour[20:] == (0, 0, 0, 0) and len(set(day.by_hour)) == 21
    assert fatigue.service_passages([(10, day), (5, day)]) == approx(15 * 365 * day.per_day)


def test_the_curve_against_the_heavy_count():
    curve = fatigue.passages_curve([(1, "A")] * 24, LINE, [1000, 2000], days=100, **L20)
    assert curve == approx({1000: 1.34e6, 2000: 2.68e6}, rel=0.03)


def test_lone_axles():
    axle = sl.VehicleClass("axle", weight=100, axle_shares=[1], axle_spacings=[], length=60)
    hours = [(200, {axle: 1}, 30.0)] * 24
    day = fatigue.daily_passages(hours, LINE, design_range=1250, alpha=0.5, slope=5, days=5, seed=1)
    assert day.per_day == approx(4800 / 32, rel=0.015)
    with pytest.raises(sl.InputError, match="24 rows"):
        fatigue.daily_passages(hours[1:], LINE, **L20)
