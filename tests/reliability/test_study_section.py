import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.special import ndtr

import spanlife as sl
from spanlife import study
from spanlife.study._analyses._expression import Expression

VARIABLES = """
[reliability.variables]
x = { distribution = "normal", mean = 0, std = 1 }
y = { distribution = "normal", mean = 0, std = 1 }
"""


@pytest.fixture
def run(tmp_path):
    def run(*keys):
        (tmp_path / "study.toml").write_text("\n".join(["[reliability]", *keys, VARIABLES]))
        written = study.run(tmp_path / "study.toml").write(tmp_path)
        return json.loads(written.with_name("results.json").read_text("utf-8"))["reliability"]

    return run


def test_the_example_frame():
    data = study.run(Path(__file__).parents[2] / "examples" / "reliability.toml").data
    result = data["reliability"]
    assert result["form_agrees"]
    assert result["pf"] == pytest.approx(0.01488913, rel=4 * result["cov"])
    assert result["form"]["modes"]["sway"]["beta"] == pytest.approx(3.20092, abs=1e-5)
    assert len(data["tables"]) == 3


SAMPLERS = ["monte_carlo", "importance_sampling", "iterated_monte_carlo", "subset_simulation"]


@pytest.mark.parametrize("method", ["form", "sorm", *SAMPLERS])
def test_each_method_can_be_chosen(run, method):
    result = run('limit_state = "2 - x"', f'method = "{method}"')
    assert result["method"] == method
    assert result["pf"] == pytest.approx(ndtr(-2), rel=4 * result.get("cov", 1e-6))


def test_system_budget_and_target(run):
    keys = 'limit_states = { a = "2 - x", b = "2 - y" }', 'system = "parallel"', "budget = 1e4"
    result = run(*keys)
    assert result["evaluations"] == 10_000
    assert result["pf"] == pytest.approx(ndtr(-2) ** 2, rel=4 * result["cov"])
    assert run(*keys, "target_cov = 0.1")["evaluations"] < 10_000


def test_expressions_follow_ordinary_arithmetic():
    text = "-x ** 2 / 4 + max(x, 1, y) * sqrt(abs(y))\n - log(exp(+x)) * cos(pi) + 2 ** -1"
    value = Expression(text, ["x", "y"])(x=np.array([3.0]), y=np.array([-2.0]))
    assert value == pytest.approx([-2.25 + 3 * math.sqrt(2) + 3 + 0.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x ^ 2", r"\*\* for a power"),
        ("x < 3", "not allowed"),
        ("x.real", "not allowed"),
        ("[x][0]", "not allowed"),
        ("'x'", "not allowed"),
        ("x + True", "must be a number"),
        ("print(x)", "unknown function 'print'"),
        ("sqrt(x, y)", "one argument"),
        ("max(x)", "two or more"),
        ("3 - xx", "Did you mean 'x'"),
        ("3 -", "cannot read"),
        ("3 # load\n - x", "comment"),
        ("3", "none of the variables"),
        ("x" + " + x" * 300, "deep"),
        ("x" * 6000, "characters"),
    ],
    ids=lambda value: value[:20],
)
def test_anything_but_arithmetic_is_refused_by_its_key(run, text, message):
    with pytest.raises(sl.FileError, match=f"reliability.limit_state: .*{message}"):
        run(f"limit_state = {json.dumps(text)}")


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ('correlations = [{ between = ["x", "z"], value = 0.5 }]', "correlations: unknown var"),
        ('system = "parallel"', "needs several"),
        ('method = "form"\nbudget = 10', "budget cannot be used"),
        ("budjet = 10", "Did you mean 'budget'"),
    ],
)
def test_mistaken_keys_are_named(run, key, message):
    with pytest.raises(sl.FileError, match=message):
        run('limit_state = "3 - x"', key)
