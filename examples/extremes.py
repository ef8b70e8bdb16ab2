"""The 100-year hogging moment over a pier, from flowing traffic and from jams, beside LM1."""

import spanlife as sl
from spanlife.units import YEAR

# The vehicles are made up for this example.
car = sl.VehicleClass("car", 15, [0.5, 0.5], [2.7], length=4.5)
lorry = sl.VehicleClass("lorry", sl.Normal(320, 70), [0.2, 0.4, 0.4], [4.0, 1.3], length=10)
traffic = sl.Traffic([sl.Lane({car: 0.6, lorry: 0.4}, flow=120, speed=22)])
pier = sl.Beam([30, 30]).moment(at=30)

run = sl.simulate(traffic, {"pier": pier}, duration=YEAR, seed=1, peaks=2000)
# Only the deepest troughs come from two lorries at once, so the threshold must be among them.
fit = sl.extremes.fit_peaks(run["pier"].troughs, duration=YEAR, largest=100)
flowing = fit.return_level(100 * YEAR)

pf = sl.extremes.JamRate(per_day=2, arrangements=50).pf(return_period=100 * YEAR)
jammed = sl.extremes.jam_level(traffic, pier, pf, minimum=True, anchor=("lorry", 18), gap=3, seed=1)

code = sl.design.lm1(pier)
print(f"Flowing: {flowing}, {code.ratio(flowing.value):.2f} of LM1")
print(f"Jammed: {jammed}, {code.ratio(jammed.level):.2f} of LM1")
