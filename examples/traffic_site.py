"""Fit a model to a record in both ways, and set each beside the record.

The record here is synthetic: its trucks run in platoons, and both lanes are busy at the same hours.
For a real one, use `record = sl.read_wim(path)`.
"""

import spanlife as sl
from spanlife.comparison import compare_traffic
from spanlife.units import DAY, WEEK

mix = sl.presets.miki("C").lanes[0].mix
lane = sl.Lane(
    mix,
    flow=150,
    speed=sl.Normal(20, 2),
    flow_profile=sl.Profile([1] * 6 + [4] * 14 + [2] * 4),
    platoons=sl.Platoons(
        [kind for kind in mix if kind.name in ("LLT", "TT")], 1.5, sl.Uniform(8, 25)
    ),
)
record = sl.Traffic([lane, lane]).generate(3 * DAY, seed=1)
line = sl.Beam([40]).moment(at=20)

for method in ("bootstrap", "independent"):
    model = sl.Traffic.from_vehicles(record, method=method)
    design = sl.design.l20_moment(40)
    print(f"\n{method}")
    print(compare_traffic(record, model, line, duration=2 * WEEK, design_range=design, seed=2))
