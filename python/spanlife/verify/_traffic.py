"""Vehicle classes and strategies for lanes of every kind."""

from typing import Any

from hypothesis import strategies as st

from spanlife.distributions import Empirical, Gumbel, Lognormal, Normal, Uniform, Weibull
from spanlife.traffic import (
    Erlang,
    Jams,
    Lane,
    Platoons,
    Profile,
    ResampledClass,
    Traffic,
    VehicleClass,
)
from spanlife.units import DAY, HOUR

CAR = VehicleClass("car", Lognormal(mean=15, std=4), [0.5, 0.5], [2.7], length=4.5)
TRUCK = VehicleClass("truck", Lognormal(mean=300, std=60), [0.2, 0.4, 0.4], [3.5, 6.0], 12, 1.2)
BUS = VehicleClass("bus", Normal(150, 20), [Uniform(0.3, 0.5), 0.6], [Uniform(5, 7)], Normal(11, 1))
REAL = Traffic(
    [
        Lane({CAR: 0.7, TRUCK: 0.3}, 8, Uniform(18, 28), lateral=Normal(0, 0.3)),
        Lane({CAR: 0.8, BUS: 0.2}, 8, 24, -1, headway="exponential"),
    ]
).generate(2 * DAY, seed=5)
"""Synthetic vehicles that stand in for a record."""
SMOOTH = Lognormal(mean=2, std=1.5)
LONG = VehicleClass("long", Gumbel(mean=900, std=90), [0.1] * 10, [2.0] * 9, overhang=1)
AXLE = VehicleClass("axle", Weibull(mean=80, std=20), [1], [], length=1)
FIXED = [CAR, TRUCK, AXLE, VehicleClass("van", 30, [0.5, 0.5], [3])]
OTHERS = [
    BUS,
    LONG,
    VehicleClass("tail", 50, [0.5, 0.5], [4], length=Uniform(4, 9), overhang=Uniform(0, 2)),
    ResampledClass("real", REAL[:20].replace(track=1.9)),
    ResampledClass("smoothed", REAL[20:40].replace(length=None, overhang=None), smoothing=0.1),
]

seeds = st.integers(0, 2**64 - 1)
directions = st.sampled_from([1, -1])
durations = st.floats(HOUR, 4 * HOUR)
laterals = st.sampled_from([None, 0.4, Normal(0, 0.3)])
gaps = st.sampled_from([0.0, 2.71, Uniform(1, 30), SMOOTH])
erlangs = st.sampled_from([1, 2, 3, 16, 17, 400]).map(Erlang)


def mixes(classes: list[Any]) -> st.SearchStrategy[Any]:
    weights = st.dictionaries(st.sampled_from(classes), st.integers(0, 5), min_size=1)
    used = weights.filter(lambda w: sum(w.values()))
    return used.map(lambda w: {kind: n / sum(w.values()) for kind, n in w.items()})


def profiles(levels: list[float]) -> st.SearchStrategy[Any]:
    three = st.lists(st.sampled_from(levels), min_size=3, max_size=3).filter(any)
    return st.none() | three.map(lambda hours: Profile(hours * 8))


@st.composite
def plain_lanes(draw: Any) -> Lane:
    """From nearly empty to nearly full, so that vehicles are held back over the seams."""
    mix, gap, flow = draw(mixes(FIXED)), draw(st.floats(0.5, 5)), draw(st.floats(10, 60))
    room = sum(share * kind.mean_length for kind, share in mix.items()) + gap
    speed = flow * room / HOUR / draw(st.floats(0.01, 0.7))
    headway = draw(erlangs | st.just("constant"))
    return Lane(mix, flow, speed, draw(directions), headway=headway, min_gap=gap)


@st.composite
def rich_lanes(draw: Any, jams: Any = None) -> Lane:
    mix = draw(mixes(FIXED + OTHERS))
    speeds = st.sampled_from([3.0, Uniform(2, 4), Empirical([2, 30])])
    groups = st.builds(Platoons, st.just(list(mix)[:2]), st.floats(1, 4), gaps)
    flows = profiles([0, 1, 2])
    return Lane(
        mix,
        draw(st.floats(0, 30)),
        draw(speeds | st.fixed_dictionaries(dict.fromkeys(mix, speeds))),
        draw(directions),
        headway=draw(erlangs | st.sampled_from(["constant", SMOOTH, Empirical([0, 1, 5])])),
        flow_profile=draw(flows | st.fixed_dictionaries(dict.fromkeys(mix, flows))),
        speed_profile=draw(profiles([2, 3])),
        platoons=draw(st.none() | groups),
        lateral=draw(laterals),
        jams=None if jams is None else draw(jams),
    )


def jams(**times: Any) -> st.SearchStrategy[Jams]:
    return st.builds(
        Jams,
        gap=gaps,
        speed=st.floats(0.2, 1),
        length=st.floats(50, 200),
        mix=st.none() | mixes([CAR, BUS]),
        clearance=st.floats(0, 100),
        **times,
    )
