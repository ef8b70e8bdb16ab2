import pickle
import signal
import subprocess
import sys

import numpy as np
import pytest

import spanlife as sl
from helpers import CAR, TRUCK, axles, numbers, two_way
from spanlife.units import DAY, HOUR

BEAM = sl.Beam([30, 40])
LINES = {
    "simple": sl.Beam([50]).moment(25),
    "shear": BEAM.shear(12),
    "girder": {1: BEAM.moment(30), 2: BEAM.moment(30).scaled(0.3)},
}
ALL = {"block": HOUR, "by_class": True, "peaks": 50}
CRAWL = two_way(flow=300, speed=2.0)


@pytest.mark.parametrize("traffic", [two_way(), CRAWL], ids=["flowing", "never empty"])
def test_threads_and_records_give_the_same_bits(traffic):
    lines = LINES | {"long": sl.Beam([400]).moment(150)}
    one = sl.simulate(traffic, lines, duration=2 * DAY, seed=5, threads=1, **ALL)
    vehicles = traffic.generate(2 * DAY, seed=5)
    assert one.vehicle_count == len(vehicles)
    assert (one["long"].block_minima[1:-1] > 0).all() == (traffic is CRAWL)
    for threads in (2, 3):
        many = sl.simulate(traffic, lines, duration=2 * DAY, seed=5, threads=threads, **ALL)
        assert numbers(many) == numbers(one)
        assert numbers(sl.simulate(vehicles, lines, threads=threads, **ALL)) == numbers(one)


@pytest.mark.parametrize("name", LINES)
@pytest.mark.parametrize("rule", ["half", "repeat", "discard", "range_pair"])
def test_the_pipeline_equals_its_stages(name, rule):
    vehicles = CRAWL.generate(5 * HOUR, seed=2)
    values = sl.response(vehicles, LINES[name]).values
    if rule == "range_pair":
        options, cycles = {"counting": rule}, sl.range_pair(values, gate=1e-3)
    else:
        options, cycles = {"residue": rule}, sl.rainflow(values, rule, gate=1e-3)
    effect = sl.simulate(vehicles, LINES, gate=1e-3, **options)[name]
    assert (effect.minimum, effect.maximum) == pytest.approx((values.min(), values.max()), rel=1e-9)
    assert effect.spectrum.total == cycles.total
    for m in (3, 5):
        assert effect.spectrum.power_sum(m) == pytest.approx(cycles.power_sum(m), rel=1e-7)


def test_each_option_changes_the_result():
    base = {"duration": HOUR, "seed": 1}
    changes = [{}, {"seed": 2}, {"duration": 2 * HOUR}, {"block": 600}, {"gate": 30}, {"peaks": 5}]
    changes += [{"residue": "discard"}, {"residue": "repeat"}, {"counting": "range_pair"}]
    changes += [{"by_class": True}, {"extent": (-9, 70)}, {"peaks": 5, "peak_separation": 900}]
    results = {numbers(sl.simulate(two_way(), LINES, **base | change)) for change in changes}
    assert len(results) == len(changes)


def test_the_vehicles_of_an_extreme_cause_it():
    result = sl.simulate(two_way(), LINES, duration=30 * DAY, seed=1)
    extreme, total = result["girder"].at_minimum, 0
    for vehicle, x in zip(extreme.vehicles, extreme.positions, strict=True):
        behind = np.append(0, np.cumsum(vehicle.axle_spacings[0])) * vehicle.direction[0]
        total += LINES["girder"][vehicle.lane[0]](x - behind) @ vehicle.axle_loads[0]
    assert total == pytest.approx(result["girder"].minimum, rel=1e-8)


def test_48_hours_give_48_maxima_and_an_empty_lane_does_not_end_the_run():
    traffic = sl.Traffic([sl.Lane({CAR: 1}, 0, 20), sl.Lane({TRUCK: 1}, 100, 20)])
    result = sl.simulate(
        traffic, {"simple": {2: LINES["simple"]}}, duration=48 * HOUR, block=HOUR, seed=1
    )
    assert (result["simple"].block_maxima > 0).tolist() == [True] * 48
    assert result.block_coverage.tolist() == [1] * 48
    assert result.class_counts == {"car": 0, "truck": result.vehicle_count}


def test_a_bridge_longer_than_the_clearance_behind_a_jam_is_refused():
    jams = sl.traffic.Jams(per_day=2, duration=600, gap=2, speed=2, clearance=60)
    with pytest.raises(sl.InputError, match="the bridge is 70 m long"):
        sl.simulate(sl.Traffic(sl.Lane({CAR: 1}, 99, 20, jams=jams)), LINES, duration=DAY)


def test_a_duration_far_past_the_record_draws_a_warning():
    with pytest.warns(sl.traffic.SilenceWarning, match="empty road"):
        sl.simulate(two_way().generate(HOUR, seed=1), LINES, duration=DAY)


def test_an_empty_block_keeps_its_place():
    record = axles([1800, 9000, 16200], downtime=[(10800, 12600)])
    result = sl.simulate(record, {"it": LINES["simple"]}, block=HOUR)
    assert result["it"].block_maxima == pytest.approx([1250, 0, 1250, 0, 1250])
    assert result.block_coverage.tolist() == [0.5, 1, 1, 0.5, 0.5]
    assert result.duration == 16200 - 1800 - 1800


def test_a_cycle_goes_to_the_vehicle_that_contributes_most():
    record = sl.Vehicles(
        [0, 0.1, 50], 10, [[300], [20], [20]], [[]] * 3, vehicle_class=["truck", "car", "car"]
    )
    for line in (LINES["simple"], LINES["simple"].scaled(-1), sl.Beam([50]).reaction(1)):
        by_class = sl.simulate(record, {"it": line}, by_class=True)["it"].by_class
        height = np.abs(line.ordinates).max()
        assert by_class["truck"].largest > 300 * height
        assert by_class["car"].largest == pytest.approx(20 * height)


def test_identical_cycles_stay_exact():
    record, line = axles(64.0 * np.arange(999), speed=16), sl.Beam([32]).moment(16)
    spectrum = sl.simulate(record, {"it": line})["it"].spectrum
    assert (spectrum.counts.sum(), spectrum.power_sum(3)) == (
        999,
        pytest.approx(999 * 800.0**3, rel=1e-13),
    )


def test_results_are_frozen_and_pickle():
    result = sl.simulate(two_way(), LINES, duration=HOUR, **ALL)
    again = sl.simulate(two_way(), LINES, duration=HOUR, seed=result.seed, **ALL)
    assert numbers(pickle.loads(pickle.dumps(result))) == numbers(again)
    assert "'girder'" in repr(result)
    with pytest.raises(AttributeError):
        result.duration = 1
    with pytest.raises(ValueError, match="read-only"):
        result["simple"].block_maxima[0] = 0
    with pytest.raises(KeyError, match="Did you mean 'girder'"):
        result["grider"]


def test_progress_rises_and_an_error_in_it_stops_the_run():
    seen = []

    def progress(part):
        seen.append(part)
        if len(seen) == 3:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        sl.simulate(two_way(), LINES, duration=3000 * sl.units.YEAR, progress=progress)
    assert seen == sorted(seen)
    assert 0 < seen[-1] < 1
    sl.simulate(two_way(), LINES, duration=HOUR, progress=seen.append)
    assert seen[-1] == 1


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_run_of_many_hours():
    script = """if True:
        import signal, spanlife as sl
        signal.signal(signal.SIGINT, signal.default_int_handler)
        lines = {str(x): sl.Beam([30, 30]).moment(x) for x in range(1, 60)}
        traffic = sl.presets.miki("A")
        sl.simulate(traffic, lines, duration=1e10, progress=lambda _: print(flush=True))
    """
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=60)[1]
        finally:
            child.kill()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"duration": None}, "needs a duration"),
        ({"duration": -5}, "duration must be above zero"),
        ({"duration": 1e15}, "over the limit of 4,000"),
        ({"block": 1e-6}, "use longer ones"),
        ({"threads": 0}, "threads must be from 1"),
        ({"seed": 1.5}, "seed must be a whole number"),
        ({"counting": "rangepair"}, "Did you mean 'range_pair'"),
        ({"counting": "range_pair", "residue": "repeat"}, "its own residue"),
        ({"effects": {"g": {1: BEAM.moment(9)}}}, "lane 2 has traffic but no line in effect 'g'"),
        ({"effects": BEAM.moment(9)}, "effects must name each line"),
        ({"effects": {"g": BEAM}}, "must be an InfluenceLine"),
        ({"traffic": axles([0, 2 * HOUR])}, "within the duration"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(sl.InputError, match=message):
        sl.simulate(**{"traffic": two_way(), "effects": LINES, "duration": HOUR} | options)
