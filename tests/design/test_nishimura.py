import math
import pickle

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife import design
from spanlife.units import TF

WEIGHT = sl.presets.nishimura_weight()


@pytest.mark.parametrize(
    ("tf", "expected", "digit"),
    [(10, 0.85322, 1e-5), (15, 0.206473, 1e-6), (20, 8.29801e-4, 1e-9), (22, 2.271e-7, 1e-10)],
)
def test_exceedance(tf, expected, digit):
    assert design.weight_exceedance(WEIGHT, tf * TF) == pytest.approx(expected, abs=digit / 2)


@pytest.mark.parametrize(
    ("flow", "presence", "row"),
    [
        (None, 1, [17.638, 16.270, 15.355, 14.687, 14.169]),
        (50, 0.0476, [12.076, None]),
        (100, 0.0906, [14.082, None]),
        (300, 0.2224, [15.800, 13.332, 10.870, None]),
        (500, 0.3035, [16.256, 14.146, 12.395, 10.565, None]),
    ],
)
def test_design_weights(flow, presence, row):
    b = design.presence_probability(flow) if flow else 1.0
    assert round(b, 4) == presence
    assert design.lane_design_weight(WEIGHT, 20 * TF, 1, b) == 20 * TF
    for lanes, expected in enumerate(row, 2):
        if expected is None:
            assert design.line_load(WEIGHT, 20 * TF, lanes, b).design_weight is None
            with pytest.warns(design.SingleVehicleWarning):
                assert design.lane_design_weight(WEIGHT, 20 * TF, lanes, b) == 20 * TF
        else:
            found = design.lane_design_weight(WEIGHT, reference=20 * TF, lanes=lanes, presence=b)
            assert round(found / TF, 3) == expected


@pytest.mark.parametrize(
    ("flow", "row"),
    [
        (10, [0.3379, 0.2045, 0.1296, 0.0879, 0.0815, 0.0713]),
        (50, [0.3583, 0.2255, 0.1512, 0.1103, 0.1041, 0.0943]),
        (100, [0.3844, 0.2536, 0.1811, 0.1427, 0.1370, 0.1283]),
        (500, [0.5687, 0.5089, 0.4943, 0.4958, 0.4965, 0.4976]),
    ],
)
def test_span_reductions(flow, row):
    assert round(design.uniform_load(WEIGHT, 10, flow).value / TF, 4) == 0.4655
    loads = [design.uniform_load(WEIGHT, span, flow) for span in (30, 50, 80, 120, 130, 150)]
    assert [round(load.reduction, 4) for load in loads] == row
    code = [load.code_reduction for load in loads]
    assert code == pytest.approx([1, 1, 1, 31 / 35, 30 / 35, 30 / 35])


def test_presence_is_binomial():
    for count in (0, 3, 41):
        found = design.presence_probability(40, 200, count=count, road=2000)
        assert found == pytest.approx(stats.binom(40, 0.1).pmf(count))
    blend = [design.presence_probability(2.25, 10, count=r, road=50) for r in range(5)]
    assert (sum(blend), np.dot(blend, range(5))) == pytest.approx((1, 2.25 / 5))


def test_each_lane_has_its_own_weights_and_presence():
    # 0.5 exp(-w / 50) 0.2 exp(-w / 25) = exp(-400 / 50)
    laws = {1: stats.expon(scale=50), 2: stats.expon(scale=25)}
    for presence in ([0.5, 0.2], {1: 0.5, 2: 0.2}):
        found = design.lane_design_weight(laws, 400, 2, presence)
        assert found == pytest.approx((8 + math.log(0.1)) / 0.06)


def test_uniform_load_weighs_the_near_lane_most():
    # With two places, the mean count is (1 + 2 t) / (1 + t), where t = B(2) / B(1).
    t = np.array([(q - 1) / 2 * 0.03 / 0.97 for q in (20, 5)])
    expected = 2 / (4 * 30 * 3.5) * np.dot([1.5 * 200, 0.5 * 80], (1 + 2 * t) / (1 + t))
    found = design.uniform_load(
        {1: 200, 2: 80}, 30, [20, 5], lanes=2, lane_width=3.5, vehicle_length=15, road=1000
    )
    assert found.value == pytest.approx(expected)


def test_line_load():
    abreast = design.line_load(WEIGHT, 20 * TF, 4)
    assert abreast.value == pytest.approx(15.355 * TF / 2.75, rel=1e-4)
    assert not abreast.single_vehicle_governs
    assert abreast.code_reduction == pytest.approx(0.89)
    alone = design.line_load(WEIGHT, 20 * TF, 2, design.presence_probability(100), lane_width=3)
    assert (alone.value, alone.reduction) == pytest.approx((15 * TF / 3, 0.75))
    assert alone.single_vehicle_governs
    assert pickle.loads(pickle.dumps(alone)) == alone


def test_measured_weights():
    weights = np.arange(1.0, 10_001)
    site = sl.Vehicles(weights, 20, weights[:, None], [[]] * weights.size)
    # One in 400 exceeds the reference, so one in 20 exceeds the weight for two lanes.
    assert design.lane_design_weight(site, 9975, 2) == pytest.approx(9500, abs=1)
    assert design.weight_exceedance(list(weights), 9000) == pytest.approx(0.1)
    with pytest.warns(design.FewVehiclesWarning, match="only 3 of"):
        design.lane_design_weight(site, 9997, 2)


def test_a_lane_of_a_model_gives_its_mix():
    car, truck = (sl.VehicleClass(n, w, [1], [], 5) for n, w in [("c", 15), ("t", 300)])
    assert design.weight_exceedance(sl.Lane({car: 0.8, truck: 0.2}, 100, 20), 100) == 0.2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((WEIGHT, 23 * TF, 2), "no vehicle"),
        ((WEIGHT, 20, 2), "every vehicle"),
        ((WEIGHT, 200, 0), "lanes must be"),
        ((WEIGHT, 200, 2, 1.5), "presence"),
        (({1: WEIGHT}, 200, 2), "lacks lane 2"),
        (("heavy", 200, 2), "weight must be"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(sl.InputError, match=message):
        design.lane_design_weight(*arguments)


def test_reproduction_reports_the_slip_in_the_text():
    findings = sl.reproduce.run("nishimura").findings
    assert [f.ours for f in findings if not f.agrees] == ["Its own equation gives [3, 3, 5, 6]"]
