"""Classes and models that the traffic tests share."""

import numpy as np

import spanlife as sl
from spanlife.traffic import JammedLane, Jams, Platoons, Profile, ResampledClass
from spanlife.units import DAY, HOUR

CAR = sl.VehicleClass("car", sl.Lognormal(mean=15, std=4), [0.5, 0.5], [2.7], length=4.5)
TRUCK = sl.VehicleClass(
    "truck", sl.Lognormal(mean=300, std=60), [0.2, 0.4, 0.4], [3.5, 6.0], length=12, overhang=1.2
)
BUS = sl.VehicleClass(
    "bus",
    sl.Normal(150, 20),
    [sl.Uniform(0.3, 0.5), 0.6],
    [sl.Uniform(5, 7)],
    length=sl.Normal(11, 1),
)
MIX = {CAR: 0.7, TRUCK: 0.3}
RUSH = Profile([1] * 6 + [4, 8, 6] + [4] * 7 + [6, 8, 4] + [2] * 5)


def gaps(vehicles):
    """Rear bumper to front bumper in one lane, as each vehicle enters."""
    behind = (vehicles.length - vehicles.overhang)[:-1]
    reach = vehicles.overhang[1:] / vehicles.speed[1:]
    return (np.diff(vehicles.time) - reach) * vehicles.speed[:-1] - behind


def record(duration=2 * DAY, flow=60, seed=5):
    """Synthetic traffic that stands in for a record."""
    lanes = [
        sl.Lane(MIX, flow, sl.Uniform(18, 28), flow_profile=RUSH, lateral=sl.Normal(0, 0.3)),
        sl.Lane({CAR: 0.8, BUS: 0.2}, flow, 24, -1, headway="exponential"),
    ]
    return sl.Traffic(lanes).generate(duration, seed=seed)


def every_kind():
    """A model for each mechanism, busy enough that queues and jams cross the edges of blocks."""
    real = record()
    jams = Jams(per_day=20, duration=HOUR / 2, gap=sl.Uniform(1, 4), speed=2, clearance=100)
    lanes = {
        "plain": [sl.Lane(MIX, 1000, 25), sl.Lane(MIX, 2100, 5, -1, headway="exponential")],
        "rhythm": [sl.Lane(MIX, 700, 20, headway="constant", flow_profile=RUSH)],
        "rich": [
            sl.Lane(
                {CAR: 0.6, BUS: 0.1, ResampledClass("real", real, smoothing=0.1): 0.3},
                900,
                sl.Normal(12, 2),
                headway=sl.Empirical([0, 1, 2, 9]),
                flow_profile={BUS: Profile([1, 0, 2] * 8)},
                speed_profile=Profile([1, 0.7] * 12),
                platoons=Platoons([BUS], 3, sl.Uniform(5, 20)),
                lateral=sl.Normal(0, 0.2),
            )
        ],
        "jammed": [JammedLane(MIX, sl.Uniform(1, 4), 8), sl.Lane(MIX, 500, 25, -1)],
        "creeping": [JammedLane(MIX, 2, 0.005)],
        "jams": [sl.Lane(MIX, 2000, 5, headway="exponential", jams=jams)],
    }
    models = {name: sl.Traffic(each) for name, each in lanes.items()}
    dense = record(HOUR, flow=1500).replace(speed=4)
    return models | {
        "site": sl.Traffic.from_vehicles(real, smoothing=0.05),
        "dense site": sl.Traffic.from_vehicles(dense, cycle="none"),
        "fitted lanes": sl.Traffic.from_vehicles(real, method="independent"),
    }
