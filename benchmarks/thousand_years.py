"""The 100-year level fitted to each decade of a direct run of 1,000 years, beside that run's own.

Two opposing lanes carry 15 lorries an hour each over a 30 m span. A day's maximum may come from
one heavy lorry or from two that meet, which is the mixture that makes real fits hard.
"""

import warnings

import numpy as np
from scipy.stats import poisson

import spanlife as sl
from spanlife.extremes import FitWarning, fit_maxima, fit_peaks
from spanlife.units import DAY, YEAR

LORRY = sl.VehicleClass(
    "lorry",
    sl.Lognormal(mean=370, std=80),
    [0.15, 0.31, 0.18, 0.18, 0.18],
    [3.2, 5.2, 1.3, 1.3],
    16,
)
DECADE = 10 * YEAR


def longer(days, length):
    return days.reshape(-1, length).max(axis=1)


FITS = {
    "GEV, daily maxima": lambda days, peaks: fit_maxima(days, block=DAY),
    "Gumbel, daily maxima": lambda days, peaks: fit_maxima(days, block=DAY, law="gumbel"),
    "GEV, maxima of 25 days": lambda days, peaks: fit_maxima(longer(days, 25), block=25 * DAY),
    "Gumbel, maxima of 25 days": lambda days, peaks: fit_maxima(
        longer(days, 25), block=25 * DAY, law="gumbel"
    ),
    "Pareto, 300 peaks": lambda days, peaks: fit_peaks(peaks, duration=DECADE, largest=300),
    "Exponential, 300 peaks": lambda days, peaks: fit_peaks(
        peaks, duration=DECADE, largest=300, law="exponential"
    ),
}


def main() -> None:
    traffic = sl.Traffic([sl.Lane({LORRY: 1}, 15, 22.0, direction) for direction in (1, -1)])
    lines = {"midspan": sl.Beam([30]).moment(at=15)}
    run = sl.simulate(traffic, lines, duration=1000 * YEAR, seed=1, peaks=60_000, threads=1)
    effect = run["midspan"]
    # The 100-year level is passed on a Poisson number of days, ten on average.
    ranked = np.sort(effect.block_maxima)[::-1]
    few, many = poisson(10).interval(0.95)
    direct, low, high = (ranked[9] + ranked[10]) / 2, ranked[int(many)], ranked[int(few) - 1]
    print(f"{run.vehicle_count:,} lorries. Direct: {direct:.0f} kN m ({low:.0f} to {high:.0f})")
    print(f"{'fit':26}  mean   s.d.  hold direct  FitWarning")
    decade = effect.peaks.time // DECADE
    for name, fit in FITS.items():
        levels, warned = [], 0
        for index, days in enumerate(effect.block_maxima[:365_000].reshape(100, -1)):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                own = fit(days, effect.peaks.values[decade == index])
            warned += any(warning.category is FitWarning for warning in caught)
            levels.append(own.return_level(100 * YEAR))
        values = np.array([level.value for level in levels])
        held = sum(level.interval[0] <= direct <= level.interval[1] for level in levels)
        print(f"{name:26} {values.mean():5.0f} {values.std():6.0f} {held:8} {warned:11}")


if __name__ == "__main__":
    main()
