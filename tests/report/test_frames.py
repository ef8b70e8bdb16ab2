"""Results as DataFrames, and in a notebook."""

import math

import pytest

import spanlife as sl
from helpers import axles
from spanlife.tables import Table, cell_text


def test_a_frame_is_the_callers_to_change():
    cycles = sl.rainflow([0, 4, 1, 3, 0])
    frame = cycles.to_frame()
    assert list(frame) == ["range", "count", "mean"]
    assert frame["count"] @ frame["range"] ** 3 == cycles.power_sum(3) == 72
    frame.loc[0, "range"] = 99
    assert cycles.largest == 4


def test_a_simulation_and_its_parts():
    line = sl.Beam([20]).moment(10)
    run = sl.simulate(axles([0, 60]), {"<b>": line}, peaks=5)
    assert list(run.to_frame().loc["<b>"]) == pytest.approx([500, 0, 500, 2])
    effect = run["<b>"]
    assert effect.at_maximum.to_frame()["position_m"][0] == pytest.approx(10)
    assert list(effect.peaks.to_frame()["time_s"]) == pytest.approx([0.5, 60.5])
    assert effect.to_frame()["block_maximum"].max() == effect.maximum
    assert sl.response(axles([0]), line).to_frame()["value"].max() == pytest.approx(500)
    for shown in (run._repr_html_(), effect._repr_html_()):
        assert "&lt;b&gt;" in shown
        assert "<b>" not in shown


def test_single_results_are_rows():
    model = sl.RandomVector({"x": sl.Normal(0, 1)})
    sampled = sl.reliability.monte_carlo(lambda x: 1 - x, model, samples=1000, seed=1)
    assert tuple(sampled.to_frame().loc[0, ["low", "high"]]) == sampled.interval
    assert sl.reliability.form(lambda x: 1 - x, model).to_frame()["beta"][0] == pytest.approx(1)
    life = sl.fatigue.life(sl.Cycles([80], [1e5]), sl.SNCurve(80), duration=sl.units.YEAR)
    assert life.to_frame()["total_years"][0] == pytest.approx(20)


def test_a_column_of_numbers_stays_numeric():
    table = Table("t", ["name", "life"], [["Infinity", "Infinity"], ["", ""], ["c", 2.0]])
    frame = table.to_frame()
    assert list(frame["name"]) == ["Infinity", "", "c"]
    assert list(frame["life"]) == pytest.approx([math.inf, math.nan, 2], nan_ok=True)


def test_a_study_shows_its_verdict_and_tables(results, names):
    shown = results._repr_html_()
    assert shown.index("governs") < shown.index("<table>")
    assert "<script" not in shown
    assert "<svg" not in shown
    assert names.car in shown


@pytest.mark.parametrize(
    ("value", "text"),
    [(123456.7, "123,460"), (1234.56, "1,234.6"), (-0.0, "0"), (2e-7, "2e-07"), (3e12, "3e+12")],
)
def test_numbers_have_five_digits(value, text):
    assert cell_text(value) == text
