"""How often 95 % intervals hold the true level of a known law: python this_file.py [SAMPLES]."""

import sys
import warnings

import numpy as np
from scipy import stats

import spanlife as sl
from spanlife.units import DAY, YEAR

CASES = [(30, YEAR, 100 * YEAR), (250, DAY, 1000 * YEAR), (1000, DAY, 1000 * YEAR)]
"""The number of maxima, the block and the return period."""


def main(samples: int) -> None:
    warnings.simplefilter("ignore", sl.SpanlifeWarning)
    rng = np.random.default_rng(1)
    print("maxima  period (years)  shape  held (%)")
    for count, block, period in CASES:
        for shape in (-0.3, -0.1, 0.0, 0.2):
            law = stats.genextreme(-shape, 1000, 100)
            truth, held = law.isf(block / period), 0
            for maxima in law.rvs((samples, count), random_state=rng):
                level = sl.extremes.return_level(maxima, block=block, return_period=period)
                held += level.interval[0] <= truth <= level.interval[1]
            print(f"{count:6}  {period / YEAR:14g}  {shape:5}  {100 * held / samples:8.1f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
