"""The generator against its Python twin, bit for bit."""

import numpy as np
from hypothesis import given, settings, strategies as st

import spanlife as sl
from spanlife import _core
from spanlife.reference.traffic_model import generate
from spanlife.traffic import JammedLane, Jams, Platoons, Profile, ResampledClass
from spanlife.units import DAY, HOUR
from traffic.models import BUS, CAR, TRUCK, record

REAL = record(flow=8)
SMOOTH = sl.Lognormal(mean=2, std=1.5)
LONG = sl.VehicleClass("long", sl.Gumbel(mean=900, std=90), [0.1] * 10, [2.0] * 9, overhang=1)
AXLE = sl.VehicleClass("axle", sl.Weibull(mean=80, std=20), [1], [], length=1)
FIXED = [CAR, TRUCK, AXLE, sl.VehicleClass("van", 30, [0.5, 0.5], [3])]
OTHERS = [
    BUS,
    LONG,
    sl.VehicleClass(
        "tail", 50, [0.5, 0.5], [4], length=sl.Uniform(4, 9), overhang=sl.Uniform(0, 2)
    ),
    ResampledClass("real", REAL[:20].replace(track=1.9)),
    ResampledClass("smoothed", REAL[20:40].replace(length=None, overhang=None), smoothing=0.1),
]

seeds = st.integers(0, 2**64 - 1)
directions = st.sampled_from([1, -1])
durations = st.floats(HOUR, 4 * HOUR)
laterals = st.sampled_from([None, 0.4, sl.Normal(0, 0.3)])
gaps = st.sampled_from([0.0, 2.71, sl.Uniform(1, 30), SMOOTH])
erlangs = st.sampled_from([1, 2, 3, 16, 17, 400]).map(sl.Erlang)


def mixes(classes):
    weights = st.dictionaries(st.sampled_from(classes), st.integers(0, 5), min_size=1)
    used = weights.filter(lambda w: sum(w.values()))
    return used.map(lambda w: {kind: n / sum(w.values()) for kind, n in w.items()})


def profiles(levels):
    three = st.lists(st.sampled_from(levels), min_size=3, max_size=3).filter(any)
    return st.none() | three.map(lambda hours: Profile(hours * 8))


@st.composite
def plain_lanes(draw):
    """From nearly empty to nearly full, so that vehicles are held back over the seams."""
    mix, gap, flow = draw(mixes(FIXED)), draw(st.floats(0.5, 5)), draw(st.floats(10, 60))
    room = sum(share * kind.mean_length for kind, share in mix.items()) + gap
    speed = flow * room / HOUR / draw(st.floats(0.01, 0.7))
    headway = draw(erlangs | st.just("constant"))
    return sl.Lane(mix, flow, speed, draw(directions), headway=headway, min_gap=gap)


@st.composite
def rich_lanes(draw, jams=None):
    mix = draw(mixes(FIXED + OTHERS))
    speeds = st.sampled_from([3.0, sl.Uniform(2, 4), sl.Empirical([2, 30])])
    groups = st.builds(Platoons, st.just(list(mix)[:2]), st.floats(1, 4), gaps)
    flows = profiles([0, 1, 2])
    return sl.Lane(
        mix,
        draw(st.floats(0, 30)),
        draw(speeds | st.fixed_dictionaries(dict.fromkeys(mix, speeds))),
        draw(directions),
        headway=draw(erlangs | st.sampled_from(["constant", SMOOTH, sl.Empirical([0, 1, 5])])),
        flow_profile=draw(flows | st.fixed_dictionaries(dict.fromkeys(mix, flows))),
        speed_profile=draw(profiles([2, 3])),
        platoons=draw(st.none() | groups),
        lateral=draw(laterals),
        jams=None if jams is None else draw(jams),
    )


def assert_same(model):
    columns, lanes = _core.generate(model), generate(model)
    twins = [vehicle for lane in lanes for vehicle in lane]
    expected = {
        "slot": [slot for slot, lane in enumerate(lanes) for _ in lane],
        "time": [v.tick / 2**16 for v in twins],
        "class": [v.code for v in twins],
        "direction": [-1 if v.reversed else 1 for v in twins],
        "axle_count": [len(v.loads) for v in twins],
        "loads": [load for v in twins for load in v.loads],
        "spacings": [spacing for v in twins for spacing in (0, *v.spacings)],
    }
    for name in ("speed", "length", "overhang", "lateral", "track"):
        expected[name] = [getattr(v, name) for v in twins]
    for name, values in expected.items():
        np.testing.assert_array_equal(columns[name], values, name)


@settings(max_examples=50)
@given(st.lists(plain_lanes(), min_size=1, max_size=2), durations, seeds)
def test_plain_lanes(lanes, duration, seed):
    assert_same(sl.Traffic(lanes)._spec(duration, seed))


def test_a_mix_of_many_classes():
    classes = [sl.VehicleClass(str(n), sl.Lognormal(mean=n, std=1), [1], []) for n in range(1, 41)]
    assert_same(sl.Traffic(sl.Lane(dict.fromkeys(classes, 1 / 40), 300, 20))._spec(HOUR, 1))


@settings(max_examples=60)
@given(rich_lanes(), durations, seeds)
def test_lanes_with_every_option(lane, duration, seed):
    assert_same(sl.Traffic(lane)._spec(duration, seed))


@settings(max_examples=40)
@given(
    st.builds(
        JammedLane,
        mixes([CAR, TRUCK, *OTHERS]),
        gaps,
        st.floats(0.01, 0.1),
        directions,
        lateral=laterals,
    ),
    st.floats(20, 600),
    durations,
    seeds,
)
def test_jammed_lanes(lane, stretch, duration, seed):
    model = sl.Traffic(lane)._spec(duration, seed)
    model["lanes"][0]["jammed"]["length"] = stretch  # Short, so that there are many seams.
    assert_same(model)


def jams(**times):
    return st.builds(
        Jams,
        gap=gaps,
        speed=st.floats(0.2, 1),
        length=st.floats(50, 200),
        mix=st.none() | mixes([CAR, BUS]),
        clearance=st.floats(0, 100),
        **times,
    )


@settings(max_examples=40)
@given(
    rich_lanes(jams(per_day=st.floats(5, 40)) | jams(at=st.just([0, 4000, 8000, DAY - 2000]))),
    durations,
    seeds,
)
def test_jams_in_flowing_lanes(lane, duration, seed):
    assert_same(sl.Traffic(lane)._spec(duration, seed))


@settings(max_examples=30)
@given(
    st.sampled_from([(REAL, "day"), (REAL, "none"), (record(100, flow=200), "none")]),
    st.sampled_from([0.1, 20]),
    st.sampled_from([0, 0.1]),
    durations,
    seeds,
)
def test_sites(source, speed, smoothing, duration, seed):
    vehicles, cycle = source
    speed = max(speed, 100 / vehicles.duration * 2)
    site = sl.Traffic.from_vehicles(vehicles.replace(speed=speed), cycle=cycle, smoothing=smoothing)
    assert_same(site._spec(duration if len(vehicles) > 100 else duration / 3, seed))
