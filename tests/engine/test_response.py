import numpy as np
import pytest

import spanlife as sl
from helpers import axles, two_way

TRIANGLE = sl.Beam([22.5]).moment(11.25)
UNEVEN = sl.InfluenceLine([0, 4, 4, 13, 30], [0, -1, 2, 3, 0.5])


def run(vehicles, line, **options):
    return sl.simulate(vehicles, {"it": line}, **options)["it"]


@pytest.mark.filterwarnings("ignore:a speed of 900 m/s")
@pytest.mark.parametrize("speed", [0.003, 1, 27.7, 900])
@pytest.mark.parametrize("start", [0, 0.123, -5000.5, 4095.9, 1.7e9])
def test_no_peak_is_missed(speed, start):
    axle = axles([start], speed=speed)
    effect = run(axle, TRIANGLE)
    assert effect.maximum == pytest.approx(562.5, rel=1e-10)
    assert effect.at_maximum.time == pytest.approx(start + 11.25 / speed, abs=1e-6)
    assert effect.at_maximum.positions == pytest.approx([11.25])
    assert sl.response(axle, TRIANGLE).values == pytest.approx([0, 562.5, 0], rel=1e-10)


def test_both_sides_of_a_jump_are_reached():
    effect = run(axles([0]), sl.Beam([20]).shear(10))
    assert (effect.minimum, effect.maximum, effect.spectrum.largest) == pytest.approx(
        (-50, 50, 100)
    )


@pytest.mark.parametrize("gap", [1e-12, 1e-9, 1e-6, 3e-6, 1e-4])
def test_an_almost_vertical_piece_acts_as_a_jump(gap):
    vehicles = two_way().generate(5000, seed=1)
    steep = run(vehicles, sl.InfluenceLine([0, 10, 10 + gap, 20], [0, -0.5, 0.5, 0]))
    jump = run(vehicles, sl.Beam([20]).shear(10))
    assert steep.spectrum.power_sum(3) == pytest.approx(jump.spectrum.power_sum(3), rel=1e-6 + gap)
    assert steep.spectrum.total == jump.spectrum.total


def test_one_axle_leaving_as_another_enters_makes_no_false_peak():
    level = sl.InfluenceLine([0, 7.3], [1, 1])
    train = sl.Vehicles([0.1, 255.3], 7.3, [[100] * 9] * 2, [[7.3] * 8] * 2)
    effect = run(train, level)
    assert (effect.maximum, effect.spectrum.total) == (100, 2)


@pytest.mark.parametrize("line", [TRIANGLE, TRIANGLE.scaled(-1e-7)])
def test_a_flat_top_is_one_cycle(line):
    times = np.arange(2000) * 37.7
    tandems = sl.Vehicles(times, 1.3, [[101.7, 101.7]] * 2000, [[6.1]] * 2000)
    assert run(tandems, line).spectrum.total == 2000


def test_reverse_direction_is_the_mirrored_line():
    truck = sl.Vehicles([3], [17], [[40, 110, 75]], [[3.1, 7.7]])
    back, mirrored = (
        sl.response(truck.replace(direction=-1), UNEVEN),
        sl.response(truck, UNEVEN.mirrored()),
    )
    assert back.time == pytest.approx(mirrored.time)
    assert back.values == pytest.approx(mirrored.values)
    assert back.values.max() != pytest.approx(sl.response(truck, UNEVEN).values.max())


@pytest.mark.parametrize("first", [0, 86399.5, 3150001234.56])
def test_first_and_last_vehicles_count(first):
    assert run(axles(first + 500.0 * np.arange(7)), TRIANGLE).spectrum.total == 7


def test_over_a_pier_the_minimum_governs():
    effect = run(axles([0]), sl.Beam([30, 30]).moment(30))
    assert (effect.minimum, effect.maximum) == (pytest.approx(-100 * 30 / 6 / 3**0.5, rel=1e-12), 0)
    assert len(effect.at_maximum.vehicles) == 0


def test_unsorted_records_give_the_sorted_result():
    mixed = run(axles([0, 400, 0, 300, 450]), TRIANGLE)
    assert mixed.maximum == pytest.approx(1125)
    assert mixed.spectrum.counts.tolist() == [3, 1]


def test_overtaking():
    pair = axles([0, 0.5625], speed=[10, 20])
    assert run(pair, TRIANGLE).maximum == pytest.approx(1125)


def test_lines_of_one_effect_share_an_axis():
    lines = {
        1: sl.InfluenceLine([0, 10, 20], [0, 1, 0]),
        2: sl.InfluenceLine([20, 30, 40], [0, 1, 0]),
    }
    pair = axles([0, 0], speed=10, lane=[1, 2], direction=[1, -1])
    assert run(pair, lines).maximum == pytest.approx(200)
    assert run(pair, lines, extent=(0, 60)).maximum == pytest.approx(100)


def test_an_empty_record_gives_nothing():
    nothing = axles([])
    assert len(sl.response(nothing, TRIANGLE)) == 0
    assert run(nothing, TRIANGLE).block_maxima.tolist() == [0]


def test_a_crowd_at_one_instant_is_sorted_all_the_same():
    speeds = np.random.default_rng(1).uniform(20, 21, 20_000)
    history = sl.response(axles(np.zeros(20_000), speed=speeds), TRIANGLE)
    for index in (5, 9_000, 30_000):
        direct = 100 * TRIANGLE(speeds * history.time[index]).sum()
        assert history.values[index] == pytest.approx(direct, rel=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: axles([0, 1], speed=[5, -3]), r"speed\[1\] is -3"),
        (lambda: axles([0, np.nan]), r"time\[1\] is nan"),
        (lambda: axles([0], load=-1), r"axle_loads\[0\]\[0\] is -1"),
        (lambda: axles([0], lane=0), r"lane\[0\] is 0"),
        (lambda: axles([0], direction=2), r"direction\[0\] is 2"),
        (lambda: sl.Vehicles([0], [9], [[1, 2]], [[]]), "2 axle_loads and 0 axle_spacings"),
        (lambda: sl.response(axles([0], lane=2), {1: TRIANGLE}), "lane 2 has traffic but no line"),
        (lambda: sl.response(axles([0]), TRIANGLE, extent=(0, 9)), "must hold line"),
        (lambda: sl.response(two_way(), TRIANGLE), "use simulate"),
        (lambda: sl.response(axles([0], speed=1e-6), TRIANGLE), "check the speeds"),
        (lambda: two_way().generate(100 * sl.units.YEAR, seed=1), "use simulate"),
        (
            lambda: sl.response(axles(np.arange(2000)), sl.InfluenceLine(*[np.arange(1e5)] * 2)),
            "use simulate",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.InputError, match=message):
        call()
