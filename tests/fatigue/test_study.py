"""Study files give what the Python API gives."""

import json
import math
import re
from pathlib import Path

import pytest
from pytest import approx

import spanlife as sl
from spanlife import fatigue

EXAMPLES = Path(__file__).parents[2] / "examples"
GIRDER = """
beam.spans = [32]
effects.m = { moment_at = 16, lane_factors = [0.5, 1.0] }
"""
FLM4 = """
[details.d]
effect = "m"
section_modulus = 0.04
load_model = { code = "flm4", lorries_per_year = 5e5, lane = 2 }
"""
EUROCODE = 'curve = { code = "eurocode", category = 80 }\n'


@pytest.fixture
def run(tmp_path):
    def read_back(text):
        (tmp_path / "study.toml").write_text(text)
        written = sl.study.run(tmp_path / "study.toml").write(tmp_path)
        return json.loads(
            written.with_name("results.json").read_text("utf-8"), parse_constant=pytest.fail
        )

    return read_back


def test_the_example_is_short_and_equals_its_study_file(run, capsys):
    script = (EXAMPLES / "fatigue_life.py").read_text()
    assert len(script.splitlines()) <= 15
    names = {}
    exec(script.replace("sl.units.YEAR", "60 * sl.units.DAY"), names)
    weld = run((EXAMPLES / "fatigue_life.toml").read_text().replace("1 year", "60 days"))[
        "details"
    ]["weld"]
    assert f"{weld['remaining_years']:.1f} years" in capsys.readouterr().out
    assert weld["reliability"]["target_year"] == approx(names["outlook"].target_year)


def test_checks_classes_and_rankings(run):
    found = run((EXAMPLES / "fatigue_codes.toml").read_text())
    details, own = found["details"], found["details"]["stiffener"]
    assert sum(own["damage_by_class"].values()) == approx(own["damage"], rel=1e-3)
    for check in own["checks"]:
        site = own["damage_per_year"] * check["years"]
        assert check["damage_ratio"] == approx(site / check["damage"])
    assert (own["checks"][0]["site_lambda"] > 0) and own["probabilities"][0][
        "method"
    ] == "convolution"
    by_rank = sorted(details.values(), key=lambda detail: detail["rank"])
    assert by_rank == sorted(details.values(), key=lambda detail: float(detail["remaining_years"]))
    assert found["tables"][-1]["rows"][0][1:3] == ["South", "cover_plate"]


def test_a_load_model_needs_no_traffic(run):
    assert run(GIRDER + FLM4 + EUROCODE)["details"]["d"]["damage"] == approx(14.499, abs=5e-4)


def test_every_key_reaches_the_api(run):
    keys = """
    curve = { strength = 90, knees = [{ cycles = 1e7, slope = 5 }], cutoff = 30, factor = 0.9 }
    concentration = 1.1
    alpha = 0.5
    gamma_ff = 1.05
    age_years = 12
    growth = 0.01
    weight_growth = 0.002
    design_years = 60
    bins = 3
    periods = [{ start_years = 3, end_years = 9, flow = 0.4, weight = 1.1 }]
    [details.d.reliability]
    target = 2.3
    annual_target = 3.5
    horizon_years = 30
    uncertainty = { preset = "jcss", concentration = 0, analysis = 0, traffic = 0.2 }
    [details.d.reliability.scatter]
    distribution = "weibull"
    quantile = 0.05
    cov_by_range = [{ range = 20, cov = 0.6 }, { range = 50, cov = 0.4 }]
    [[details.d.probabilities]]
    years = 40
    scatter = { distribution = "lognormal", cov = 0.5, curve_is_mean = true }
    correlation = 0.5
    bins = 4
    method = "monte_carlo"
    samples = 5000
    """
    found = run(GIRDER + FLM4 + keys)["details"]["d"]
    curve = sl.SNCurve(81, knees={1e7: 5}, cutoff=27)
    detail = fatigue.Detail(
        curve, section_modulus=0.04, concentration=1.1, alpha=0.5, gamma_ff=1.05
    )
    life = fatigue.codes.flm4(sl.Beam([32]).moment(at=16), detail, lorries_per_year=5e5).life(
        age_years=12,
        growth=0.01,
        weight_growth=0.002,
        periods=[fatigue.Period(3, 9, flow=0.4, weight=1.1)],
    )
    assert (found["total_years"], found["equivalent_range"]) == approx(
        (life.total_years, life.equivalent_range(60))
    )
    assert len(found["damage_by_range"]["damage"]) == 3
    outlook = fatigue.reliability_by_year(
        life,
        scatter=fatigue.WeibullScatter({20: 0.6, 50: 0.4}, 0.05),
        uncertainty=fatigue.Uncertainty(traffic=0.2, miner=0.3),
        target=2.3,
        annual_target=3.5,
        horizon_years=30,
    )
    assert found["reliability"]["pf"] == approx(outlook.pf)
    assert found["reliability"]["annual_target_year"] == outlook.annual_target_year < 30
    sampled = fatigue.failure_probability(
        life.cycles_until(40),
        detail,
        scatter=fatigue.LognormalScatter(0.5, None),
        correlation=0.5,
        bins=4,
        method="monte_carlo",
        samples=5000,
        seed=1,
    )
    assert found["probabilities"][0]["pf"] == sampled.pf > 0


def test_no_damage_is_valid_json(run):
    keys = 'alpha = 0.01\nreliability = { scatter.preset = "jcss", target = 3.1 }'
    found = run(GIRDER + FLM4 + EUROCODE + keys)["details"]["d"]
    assert float(found["remaining_years"]) == float(found["reliability"]["target_year"]) == math.inf
    assert set(found["reliability"]["pf"]) == {0}


def test_a_strain_gauge(run, tmp_path):
    # 100 cycles of 400 microstrain, which is 80 MPa.
    (tmp_path / "gauge.csv").write_text("a,b\n" + "1,0\n2,400\n" * 100 + "1,0\n")
    study = '[details.d]\ngauge = {{ file = "gauge.csv", column = "b", {} }}\n' + EUROCODE.replace(
        "{", "{{"
    ).replace("}", "}}")
    strain = 'unit = "microstrain", modulus = "200 GPa"'
    found = run(study.format(f'{strain}, duration = "1 day"'))
    assert found["details"]["d"]["total_years"] == approx(2e4 / 365)
    assert "gauge.csv" in found["input_sha256"]
    with pytest.raises(sl.InputError, match="give duration"):
        run(study.format(strain))
    with pytest.raises(sl.InputError, match="a stress is needed"):
        run(study.format("duration = 60"))
    (tmp_path / "gauge.csv").write_text("a,b\n" + "1,0\n2,400\n" * 100 + "1,-9999\n1,0\n")
    found = run(study.format(f'{strain}, duration = "1 day", missing = -9999, gaps = "join"'))
    assert found["details"]["d"]["total_years"] == approx(2e4 / 365)


def test_passages(run):
    keys = f"""
    [passages.p]
    effect = "m"
    lane = 2
    design_load = "T-20"
    span = 32
    alpha = 0.8
    days = 5
    heavy_counts = [500]
    periods = [{{ years = 30, flows = {[200] * 24}, mix = {{ C = 0.5, TT = 0.5 }}, speed = 20 }}]
    """
    found = run(GIRDER + keys)["passages"]["p"]
    car, *_, trailer = sl.presets.miki("A").classes
    day = fatigue.daily_passages(
        [(200, {car: 0.5, trailer: 0.5}, 20)] * 24,
        sl.Beam([32]).moment(at=16),
        design_range=sl.design.t20_moment(32),
        alpha=0.8,
        days=5,
        seed=1,
    )
    assert found["total"] == approx(day.over(30))
    assert found["curve"]["passages"] == approx([day.over(50) * 500 / 2400], rel=0.1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('curve = { code = "dnv", category = "Q" }', "choose from 'B1'"),
        ('curve = { code = "jssc", category = "H", shear = true }', "shear cannot be used"),
        (EUROCODE + "dynamic = 1.2", "dynamic cannot be used with load_model"),
        (EUROCODE + "growth = 2", "2 % a year"),
        (EUROCODE + 'checks = [{ code = "flm3", length = 32 }]', "needs lorries_per_year"),
        (
            EUROCODE + 'probabilities = [{ years = 9, scatter.preset = "jcss", correlation = 0 }]',
            "needs bins",
        ),
    ],
)
def test_mistakes(run, keys, message):
    with pytest.raises(sl.FileError, match=re.escape(message)):
        run(GIRDER + FLM4 + keys)


def test_reproduce_koiwa():
    paper = sl.reproduce.run("koiwa")
    methods, correlated, girder = paper.tables
    assert methods.rows[4][1] == "0.2153" and methods.rows[4][3:5] == ["0.2176", "0.2165"]
    assert [finding.agrees for finding in paper.findings] == [True, True, False, True, False]
    # Fully correlated normal lives with a CoV of 0.2 fail at 0.8 of the mean with Phi(-1).
    assert correlated.rows[2][-1] == approx(0.1587, abs=0.003)
    assert all(row[2] > row[3] > row[4] > 0 for row in girder.rows)
