import pytest

import spanlife as sl
from spanlife.units import HOUR, TF

# 1000 n_r at 50 m from an independent simulation of 8 million vehicles a cell, then the relative
# standard deviation of a run of 400,000.
INDEPENDENT = {
    "A": ([62.5, 61.7, 62.3, 66.6], 0.004),
    "B": ([48.0, 47.6, 48.5, 53.0], 0.004),
    "C": ([27.6, 27.6, 28.4, 31.2], 0.005),
    "D": ([17.0, 17.1, 17.6, 19.1], 0.006),
    "E": ([4.55, 4.58, 4.75, 5.19], 0.010),
}


@pytest.mark.parametrize("mix", INDEPENDENT)
def test_passages_match_within_sampling_error(mix):
    table, deviation = INDEPENDENT[mix]
    for flow, expected in zip([500, 1000, 1500, 2000], table, strict=True):
        lines = {"it": sl.Beam([50]).moment(25)}
        result = sl.simulate(
            sl.presets.miki(mix, flow=flow), lines, duration=1.6e6 / flow * HOUR, seed=1
        )
        ours = 1000 * sl.fatigue.design_load_passages(
            result["it"].spectrum,
            vehicles=result.vehicle_count,
            design_range=sl.design.l20_moment(50),
        )
        error = deviation * (1 / 4 + 1 / 20) ** 0.5
        rounding = 0.005 if mix == "E" else 0.05
        assert ours == pytest.approx(expected, abs=3 * error * expected + rounding)


def test_realised_mean_weights():
    means = [kind.weight.mean / TF for kind in sl.presets.miki("A").classes]
    assert means == pytest.approx([1.451, 3.443, 8.931, 18.155, 22.225], abs=5e-4)


def test_the_reproduction_has_all_cases_and_reports_a_disagreement():
    paper = sl.reproduce.run("miki")
    assert [len(table.rows) * 4 for table in paper.tables] == [80] * 3
    verdicts = {finding.paper: finding.agrees for finding in paper.findings}
    assert verdicts["1000 n_r is 61 to 76 for mix A at 50 m"]
    assert not verdicts["There is no such excess at 100 m"]
