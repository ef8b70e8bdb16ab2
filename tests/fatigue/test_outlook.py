"""Reliability through time against closed forms."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import spanlife as sl
from spanlife import fatigue
from spanlife.units import YEAR

CURVE, CENTURY = sl.SNCurve(80), sl.Cycles([80], [2e4])
A = -math.log1p(-0.023)


def outlook(age, cycles=CENTURY, **options):
    life = fatigue.life(cycles, CURVE, duration=YEAR, age_years=age)
    return fatigue.reliability_by_year(life, **{"scatter": fatigue.WeibullScatter(0.5)} | options)


def test_weibull_lives():
    # The cumulative hazard is A (t / 100)^k.
    k, spent = 2.101349, -math.log(norm.cdf(2.3))
    found = pickle.loads(
        pickle.dumps(outlook(80, target=2.3, annual_target=3.1, horizon_years=200))
    )
    hazard = A * (np.arange(201) / 100) ** k
    assert found.years.tolist() == list(range(1, 201))
    assert found.pf == approx(-np.expm1(-hazard[1:]), rel=1e-5, abs=0)
    assert found.annual_pf == approx(-np.expm1(-np.diff(hazard)), rel=1e-5, abs=0)
    assert found.pf_given_survival == approx(
        -np.expm1(hazard[80] - hazard[1:]).clip(max=0), rel=1e-5
    )
    assert (found.beta_today, found.annual_pf_today) == approx(
        (found.beta[79], found.annual_pf[80])
    )
    assert found.target_year == approx(100 * (spent / A) ** (1 / k), rel=1e-5)
    later = 100 * ((spent + hazard[80]) / A) ** (1 / k)
    assert (found.target_year_given_survival, found.inspection_interval) == approx(
        (later, later - 80), rel=1e-5
    )
    assert found.annual_target_year == 1 + np.argmax(-np.expm1(-np.diff(hazard)) > norm.sf(3.1))


def test_growth_and_uncertainty_and_a_target_beyond_the_horizon():
    life = fatigue.life(CENTURY.repeated(0.1), CURVE, duration=YEAR, growth=0.01, age_years=1)
    scatter, doubts = fatigue.LognormalScatter(0.5, 0.5), fatigue.Uncertainty(miner=0.3)
    found = fatigue.reliability_by_year(
        life, scatter=scatter, uncertainty=doubts, target=2, horizon_years=5
    )
    damage = math.exp(-math.log(1.09) / 2 - 2 * math.sqrt(math.log(1.25 * 1.09)))
    assert found.target_year == approx(math.log1p(10 * damage) / math.log(1.01), rel=1e-5)


def test_growing_weights_equal_the_cycles_of_all_the_years():
    today, curve = sl.Cycles([65, 40, 30], [1e4, 1e5, 1e6]), sl.curves.eurocode(80)
    life = fatigue.life(today, curve, duration=YEAR, weight_growth=0.01, age_years=10)
    laws = {"scatter": fatigue.LognormalScatter.jcss(), "uncertainty": fatigue.Uncertainty.jcss()}
    found = fatigue.reliability_by_year(life, target=1.5, horizon_years=40, **laws)
    cycles = sl.Cycles.concatenate(today.scaled(1.01 ** (year - 10)) for year in range(1, 41))
    assert found.beta[-1] == approx(
        fatigue.failure_probability(cycles, curve, **laws).beta, abs=1e-3
    )


def test_no_damage_and_certain_failure():
    safe = outlook(30, sl.Cycles([]), target=3.1, annual_target=4, horizon_years=40)
    assert not safe.pf.any() and not safe.annual_pf.any() and not safe.pf_given_survival.any()
    assert safe.target_year == safe.inspection_interval == safe.annual_target_year == math.inf
    spent = outlook(30, CENTURY.repeated(1e6), target=3.1, horizon_years=40)
    assert spent.annual_pf == approx(1) and spent.inspection_interval == approx(0, abs=1e-5)


@pytest.mark.parametrize(
    "by", ["remaining_years", "beta_today", "annual_pf_today", "inspection_interval"]
)
def test_ranking(by):
    results = {f"{age}": outlook(age, target=2.3, horizon_years=1) for age in (50, 90, 10)}
    assert [row.name for row in fatigue.rank(results, by=by)] == ["90", "50", "10"]


def test_a_probability_is_not_taken_for_a_target():
    with pytest.raises(sl.InputError, match="reliability index"):
        outlook(0, target=0.01)
