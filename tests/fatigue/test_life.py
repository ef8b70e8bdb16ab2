"""Life against the closed form, and against adding up year by year."""

import math
import pickle

import pytest
from hypothesis import example, given, settings, strategies as st
from pytest import approx

import spanlife as sl
from spanlife.fatigue import Detail, Period, ShortRecordWarning, StressWarning, life, rank
from spanlife.units import DAY, YEAR

CURVE, EUROCODE = sl.SNCurve(80), sl.curves.eurocode(80)
CENTURY = sl.Cycles([80], [2e4])
"""A year's cycles, which last for 100 years."""


@settings(max_examples=40)
@given(st.floats(-0.005, 0.2).filter(lambda g: abs(g) > 1e-6), st.floats(0, 100))
def test_growth_follows_the_manual_for_bridge_evaluation(growth, age):
    total = math.log(1 + 100 * growth * (1 + growth) ** (age - 1)) / math.log(1 + growth)
    result = life(CENTURY, CURVE, duration=YEAR, growth=growth, age_years=age)
    assert (result.total_years, result.remaining_years) == approx((total, total - age), abs=1e-6)


@settings(max_examples=10)
@given(st.floats(0, 0.05), st.floats(-0.001, 0.02), st.integers(0, 60), st.floats(0.6, 1.3))
@example(0, 0.012330456877028766, 36, 1.0813467891906074)  # Three ranges astride the cut-off.
def test_against_a_sum_over_the_years(growth, heavier, age, weight):
    today, other = sl.Cycles([95, 60, 40, 30], [4e3, 2e4, 1e5, 1e6]), sl.Cycles([70], [30])
    periods = [Period(20, 30, flow=0.5, weight=weight), Period(0, 5, cycles=other, duration=DAY)]
    result = life(
        today,
        EUROCODE,
        duration=YEAR,
        growth=growth,
        weight_growth=heavier,
        age_years=age,
        periods=periods,
    )
    totals = [0.0]
    for year in range(1, max(int(result.total_years), 60) + 2):
        cycles = today.scaled((1 + heavier) ** (year - age)).repeated((1 + growth) ** (year - age))
        if year <= 5:
            cycles = other.repeated(365)
        elif 20 < year <= 30:
            cycles = today.scaled(weight).repeated(0.5)
        totals.append(totals[-1] + sl.damage(cycles, EUROCODE))
    assert totals[int(result.total_years)] <= 1 < totals[int(result.total_years) + 1]
    assert result.damage_at(result.total_years) == approx(1)
    assert result.damage_to_date == approx(totals[age])
    assert sl.damage(result.cycles_until(50), EUROCODE) == approx(totals[50])


def test_constant_traffic():
    result = pickle.loads(pickle.dumps(life(CENTURY, CURVE, duration=YEAR, age_years=120)))
    assert (result.total_years, result.remaining_years) == approx((100, -20))
    assert (result.damage_per_year, result.damage_to_date) == approx((0.01, 1.2))
    assert result.equivalent_range(800) == approx(160)
    assert life(CENTURY, Detail(CURVE, gamma_mf=2), duration=YEAR).total_years == approx(12.5)


@pytest.mark.parametrize(
    ("cycles", "options"),
    [
        (sl.Cycles([]), {}),
        (sl.Cycles([0, 90], [5, 0]), {"growth": 0.3, "weight_growth": 0.05}),
        (CENTURY, {"growth": -0.02}),
        (CENTURY, {"periods": [Period(99, flow=0)]}),
    ],
)
def test_lives_that_never_end(cycles, options):
    result = life(cycles, CURVE, duration=YEAR, **options)
    assert result.infinite and result.remaining_years == math.inf


@pytest.mark.parametrize(
    ("curve", "limit"),
    [
        (EUROCODE, 58.9), (sl.curves.aashto("C"), 68.9), (sl.curves.jssc("E"), 62),
        (sl.curves.bs7608("D"), 53.4), (sl.curves.dnv("D"), 52.6),
    ],
)  # fmt: skip
def test_each_codes_rule_for_infinite_life(curve, limit):
    under = life(sl.Cycles([limit - 0.2], [1e6]), curve, duration=YEAR)
    assert under.infinite and "under the limit" in repr(under)
    assert under.years_without_limit == approx(curve.endurance(limit - 0.2) / 1e6)
    assert not life(sl.Cycles([limit + 0.2], [1e6]), curve, duration=YEAR).infinite


def test_heavier_vehicles_end_an_infinite_life():
    result = life(sl.Cycles([50], [1e6]), sl.curves.jssc("E"), duration=YEAR, weight_growth=0.01)
    # 50 * 1.01^k first reaches 62 MPa in year 22, which begins at the age of 21.
    assert (result.total_years, result.damage_at(21)) == (21, 0)
    assert result.damage_at(21.01) > 1


def test_a_rare_range_just_under_the_limit_proves_no_infinite_life():
    cycles = sl.Cycles([55, 40], [1, 1e6])
    result = life(cycles, EUROCODE, duration=YEAR)
    assert result.total_years == approx(1 / sl.damage(cycles, EUROCODE))
    assert life(cycles, EUROCODE, duration=100 * YEAR).infinite


def test_doubtful_lives_warn():
    with pytest.warns(ShortRecordWarning, match="only 1 days"):
        life(sl.Cycles([55, 40], [1, 1000]), sl.curves.jssc("E"), duration=DAY)
    with pytest.warns(StressWarning):
        life(sl.Cycles([3000]), EUROCODE, duration=DAY)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"growth": 2}, "2 % a year"),
        ({"weight_growth": 1}, "2 % a year"),
        ({"age_years": 1985}, "since the opening"),
        ({"duration": 0}, "duration"),
        ({"periods": [Period(0, 10), Period(9)]}, "overlap"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(sl.InputError, match=message):
        life(CENTURY, CURVE, **{"duration": YEAR} | options)


def test_a_bridge_ranks_as_its_most_urgent_detail():
    a, b, c = (life(CENTURY, CURVE, duration=YEAR, age_years=age) for age in (10, 90, 50))
    ranked = rank({"east": {"c": c}, "lone": a, "west": {"a": a, "b": b}})
    assert [(row.name, row.governing) for row in ranked] == [
        ("west", "b"),
        ("east", "c"),
        ("lone", "lone"),
    ]
    assert ranked[0].value == approx(10)
    with pytest.raises(sl.InputError, match="reliability_by_year"):
        rank({"a": a}, by="beta_today")
