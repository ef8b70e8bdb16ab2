"""Time the convolution of 200 independent lives, at probabilities near 1e-9."""

import platform
import time

import numpy as np

import spanlife as sl
from spanlife.fatigue import LognormalScatter, WeibullScatter, failure_probability

CURVE = sl.SNCurve(strength=40.0)
RANGES = np.linspace(20, 100, 200)
# The scatter, and the damage on the design curve.
CASES = [
    (WeibullScatter(0.5), 0.005),
    (WeibullScatter(0.3), 0.38),
    (WeibullScatter({20: 0.4, 100: 0.2}), 0.1),
    (WeibullScatter(0.1), 1.22),
    (LognormalScatter(0.5), 1.85),
]


def main() -> None:
    print(f"{platform.platform()}, Python {platform.python_version()}; best of 3 runs")
    for scatter, damage in CASES:
        shares = np.linspace(0.5, 1.5, RANGES.size) / RANGES.size
        cycles = sl.Cycles(RANGES, damage * shares * CURVE.endurance(RANGES))
        times = []
        for _ in range(3):
            start = time.perf_counter()
            found = failure_probability(cycles, CURVE, scatter=scatter, correlation=0.0)
            times.append(time.perf_counter() - start)
        print(f"{scatter!r:62} pf = {found.pf:.3e} in {min(times):.2f} s")


if __name__ == "__main__":
    main()
