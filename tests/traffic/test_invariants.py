"""What holds for every kind of model."""

import pickle

import numpy as np
import pytest

import spanlife as sl
from spanlife import _core
from spanlife.units import DAY, HOUR
from traffic.models import every_kind

MODELS = every_kind()
LINES = {"short": sl.Beam([8]).shear(at=3), "long": sl.Beam([90]).moment(at=40)}
DURATION = 10.3 * HOUR

pytestmark = pytest.mark.parametrize("name", MODELS)


def lane_of(columns, slot):
    rows = columns["slot"] == slot
    return columns["time"][rows], columns["loads"][np.repeat(rows, columns["axle_count"])]


def test_times_are_in_order_on_the_grid_and_within_the_duration(name):
    columns = _core.generate(MODELS[name]._spec(DURATION, 1))
    for slot in range(len(MODELS[name].lanes)):
        time, _ = lane_of(columns, slot)
        assert time[0] > 0
        assert time[-1] < DURATION
        assert (np.diff(time) >= 0).all()
        assert (time * 2**16 % 1 == 0).all()


def test_a_block_does_not_depend_on_where_the_cursor_opened(name):
    model = MODELS[name]._spec(DURATION, 2)
    whole = _core.generate(model)
    for first in range(1, 9):
        part = _core.generate(model, first)
        for slot in range(len(MODELS[name].lanes)):
            (times, loads), (all_times, all_loads) = lane_of(part, slot), lane_of(whole, slot)
            skipped = all_times.size - times.size
            np.testing.assert_array_equal(times, all_times[skipped:])
            np.testing.assert_array_equal(loads, all_loads[all_loads.size - loads.size :])
            assert (times >= first * _core.BLOCK).all()
            assert (all_times[:skipped] <= (first + 0.5) * _core.BLOCK).all()


def test_a_longer_duration_begins_with_the_same_vehicles(name):
    short, long = (MODELS[name].generate(duration, seed=3) for duration in (DURATION, DAY))
    np.testing.assert_array_equal(short.time, long.time[long.time < DURATION])
    np.testing.assert_array_equal(short.gross_weight, long.gross_weight[: len(short)])


def test_simulating_a_model_equals_simulating_its_vehicles_on_any_threads(name):
    traffic = MODELS[name]
    expected = sl.simulate(traffic.generate(DURATION, seed=4), LINES, block=HOUR, threads=1)
    for threads in (1, 2, 3):
        result = sl.simulate(traffic, LINES, duration=DURATION, seed=4, block=HOUR, threads=threads)
        assert result.class_counts == expected.class_counts
        for effect in LINES:
            ours, theirs = result[effect], expected[effect]
            assert ours.spectrum.power_sum(3) == theirs.spectrum.power_sum(3) > 0
            assert ours.spectrum.total == theirs.spectrum.total
            np.testing.assert_array_equal(ours.block_maxima, theirs.block_maxima)
            # These are found again from the lag, by a cursor opened for the purpose.
            np.testing.assert_array_equal(
                ours.at_maximum.vehicles.time, theirs.at_maximum.vehicles.time
            )


def test_the_seed_alone_decides(name):
    traffic = MODELS[name]
    first = traffic.generate(DURATION, seed=5)
    again = pickle.loads(pickle.dumps(traffic)).generate(DURATION, seed=5)
    np.testing.assert_array_equal(first.time, again.time)
    np.testing.assert_array_equal(first.axle_loads.flat, again.axle_loads.flat)
    assert not np.array_equal(first.time, traffic.generate(DURATION, seed=6).time)
    assert "Lane(" in repr(traffic)
