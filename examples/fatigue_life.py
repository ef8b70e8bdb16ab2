"""From synthetic traffic to the life left, and the age at which the index falls below target."""

import spanlife as sl

traffic = sl.presets.miki("C", flow=500)
line = sl.Beam([32.0]).moment(at=16.0).scaled(0.55)  # this girder's share of the lane
run = sl.simulate(traffic, {"midspan": line}, duration=sl.units.YEAR, seed=1)
weld = sl.fatigue.Detail(sl.curves.eurocode(80), section_modulus=0.035, dynamic=1.1)
cycles = run["midspan"].spectrum
life = sl.fatigue.life(cycles, weld, duration=run.duration, growth=0.02, age_years=35)
scatter, doubts = sl.fatigue.LognormalScatter.jcss(), sl.fatigue.Uncertainty.jcss()
outlook = sl.fatigue.reliability_by_year(life, scatter=scatter, uncertainty=doubts, target=1.5)
print(f"Remaining life: {life.remaining_years:.1f} years")
print(f"The index falls below {outlook.target} at an age of {outlook.target_year:.1f} years")
