"""Bad input is refused with a message that names it."""

import copy

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife import _core
from spanlife.traffic import JammedLane, Jams, Platoons, Profile, ResampledClass
from spanlife.units import DAY, HOUR, YEAR
from traffic.models import BUS, CAR, MIX, RUSH, TRUCK, every_kind, record

REAL = record(HOUR)
POINT = sl.VehicleClass("point", 1, [1], [])
fit = sl.Traffic.from_vehicles


def lane(**changes):
    return sl.Lane(**{"mix": MIX, "flow": 500, "speed": 25} | changes)


def kind(**changes):
    given = {"name": "x", "weight": 100, "axle_shares": [0.5, 0.5], "axle_spacings": [3]}
    return sl.VehicleClass(**given | changes)


def jams(**changes):
    return Jams(**{"gap": 2, "speed": 1, "per_day": 2, "length": 500} | changes)


def run(one, duration=DAY):
    return sl.Traffic(one).generate(duration, seed=1)


CASES = {
    "speed must be above zero, not -5": lambda: lane(speed=-5),
    "speed must be a finite number": lambda: lane(speed=np.nan),
    "speed must be from": lambda: lane(speed=1e5),
    "below a tenth of its mean": lambda: lane(speed=sl.Normal(20, 10)),
    "no entry for class 'truck'": lambda: lane(speed={CAR: 30}),
    "speed names 'car'": lambda: lane(speed={"car": 30}),
    "flow must be zero or more": lambda: lane(flow=-1),
    "must be below 2180": lambda: lane(flow=2200, speed=5),
    "at 07:00 cannot fit": lambda: lane(flow=1500, speed=6, flow_profile=RUSH),
    "at 00:00 on Sunday cannot": lambda: lane(speed_profile=Profile(weekdays=[99] * 6 + [1])),
    "cannot fit at a speed of 25": lambda: lane(flow=4000, platoons=Platoons([TRUCK], 5, 90)),
    "the speed at 01:00 must be above": lambda: lane(speed_profile=Profile([1, 0] * 12)),
    "add up to 1, not 0.9": lambda: lane(mix={CAR: 0.9}),
    "each key of mix": lambda: lane(mix={"car": 1}),
    "unknown direction 0": lambda: lane(direction=0),
    "Did you mean 'exponential'": lambda: lane(headway="exponental"),
    "or give an Erlang or a distribution": lambda: lane(headway=[1, 2]),
    "needs a mean above zero": lambda: lane(headway=sl.Empirical([0])),
    "a finite variance": lambda: lane(headway=stats.pareto(1.5)),
    "min_gap must be zero or more": lambda: lane(min_gap=-1),
    "flow_profile must be of type Profile": lambda: lane(flow_profile=[1] * 24),
    "flow_profile names VehicleClass\\('bus'": lambda: lane(flow_profile={BUS: RUSH}),
    "platoons names VehicleClass\\('bus'": lambda: lane(platoons=Platoons([BUS], 2, 5)),
    "lateral must be a number": lambda: lane(lateral="left"),
    "order must be from 1": lambda: sl.Erlang(0),
    "24 or 168 values, not 23": lambda: Profile([1] * 23),
    "hours\\[1\\] is -1": lambda: Profile([1, -1] * 12),
    "a value above zero": lambda: Profile([0] * 24),
    "drop weekdays": lambda: Profile([1] * 168, [1] * 7),
    "needs hours, weekdays": Profile,
    "mean_size must be from 1": lambda: Platoons([TRUCK], 0.5, 10),
    "at least one class": lambda: Platoons([], 2, 10),
    "below zero 15.9 %": lambda: kind(weight=sl.Normal(10, 10)),
    "axle_shares must add up to 1": lambda: kind(axle_shares=[0.5, 0.6]),
    "one spacing fewer": lambda: kind(axle_spacings=[]),
    "less than its wheelbase": lambda: kind(length=2),
    "drew a weight": lambda: run(lane(mix={kind(weight=sl.Lognormal(mean=1e12, std=1e11)): 1})),
    "drew a vehicle": lambda: run(lane(mix={kind(length=sl.Lognormal(mean=50, std=500)): 1})),
    "build a queue": lambda: run(lane(flow=43, speed=0.1, headway="exponential"), YEAR),
    "at least one vehicle": lambda: ResampledClass("x", REAL[:0]),
    "smoothing is a coefficient": lambda: ResampledClass("x", REAL, smoothing=5),
    "has no axle_shares": lambda: ResampledClass("x", REAL).axle_shares,
    "gap must be zero or more": lambda: JammedLane(MIX, -1, 1),
    "speed must be above zero, not 0": lambda: JammedLane(MIX, 2, 0),
    "over the limit of 1,000,000": lambda: JammedLane({POINT: 1}, 0, 1),
    "either per_day or at": lambda: jams(at=[0]),
    "either a length or a duration": lambda: jams(length=None),
    "only 864 s apart": lambda: jams(per_day=100),
    "only 500 s apart": lambda: jams(per_day=None, at=[100, DAY - 400]),
    "a time of day": lambda: jams(per_day=None, at=[DAY]),
    "must be below that of the lane": lambda: lane(jams=jams(speed=30)),
    "holds 0.343 vehicles": lambda: lane(jams=jams(length=3)),
    "a Lane or a JammedLane": lambda: sl.Traffic([CAR]),
    "1 to 1000 lanes, not 0": lambda: sl.Traffic([]),
    "duration must be above zero": lambda: run(lane(), 0),
    "use simulate": lambda: run(JammedLane(MIX, 2, 5), 100 * YEAR),
    "no vehicles": lambda: fit(REAL[:0]),
    "gives no flow": lambda: fit(sl.Vehicles([5], 20, [[10]], [[]])),
    "has 0 at 01:00": lambda: fit(REAL, cycle="day"),
    "Did you mean 'week'": lambda: fit(REAL, cycle="weekly"),
    "unknown method": lambda: fit(REAL, method="best"),
    "lane 1 has 5 in": lambda: fit(REAL[REAL.lane == 1][:5], method="independent", cycle="none"),
}


@pytest.mark.parametrize("message", CASES)
def test_refused(message):
    with pytest.raises(sl.InputError, match=message):
        CASES[message]()


def numbers(spec, path=()):
    """The paths to the numbers of a description, apart from those inside laws and long lists."""
    if isinstance(spec, dict | list):
        for key in spec if isinstance(spec, dict) else range(min(len(spec), 1)):
            if key != "table":
                yield from numbers(spec[key], (*path, key))
    elif isinstance(spec, int | float) and not isinstance(spec, bool):
        yield path


@pytest.mark.parametrize("name", ["rhythm", "rich", "jammed", "jams", "site"])
def test_the_kernel_never_panics_on_a_damaged_description(name):
    model = every_kind()[name]._spec(600.0, 1)
    refused = 0
    for *path, key in numbers(model["lanes"][:1]):
        for value in (-1, 0, 10**15, np.nan):
            lanes = parent = [copy.copy(model["lanes"][0])]
            for step in path:
                parent[step] = parent = copy.copy(parent[step])
            parent[key] = value
            try:
                _core.generate(model | {"lanes": lanes})
            except sl.InputError:
                refused += 1
    assert refused


@pytest.mark.parametrize(
    "make",
    [
        lambda speed: lane(speed=speed),
        lambda speed: lane(speed=sl.Normal(speed, 2)),
        lambda speed: lane(speed=dict.fromkeys(MIX, 20) | {CAR: speed}),
        lambda speed: sl.presets.miki("C", speed=speed),
        lambda speed: sl.Vehicles([0, 9], speed, [[60], [12]], [[], []]),
        lambda speed: REAL.replace(speed=speed),
    ],
)
def test_a_speed_in_km_h_draws_a_warning(make):
    make(49)
    with pytest.warns(sl.SpanlifeWarning, match="80 m/s is 288 km/h; if km/h was meant"):
        make(80)


def test_replaced_speeds_draw_the_warning_once():
    with pytest.warns(sl.SpanlifeWarning, match="km/h was meant") as caught:
        REAL.replace(speed=80)
    assert len(caught) == 1
