"""How often samples of a true law draw a FitWarning: python this_file.py [SAMPLES]."""

import sys
import warnings

import numpy as np
from scipy import stats

from spanlife.extremes import fit_maxima, fit_peaks
from spanlife.units import DAY

COUNTS = (100, 365, 1000, 3650)
CASES = [("gev", -0.3), ("gev", -0.1), ("gev", 0.0), ("gev", 0.2), ("pareto", 0)]


def doubt(law: str, shape: float, count: int, rng: np.random.Generator) -> str:
    source = stats.genpareto(shape) if law == "pareto" else stats.genextreme(-shape)
    values = 1000 + 100 * source.rvs(count, random_state=rng)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if law == "pareto":
            fit_peaks(values, duration=count * DAY, threshold=1000)
        else:
            fit_maxima(values, block=DAY)
    return " ".join(str(warning.message) for warning in caught)


def main(samples: int) -> None:
    rng = np.random.default_rng(1)
    print(f"Of {samples} samples: those whose largest values disagree / those with any warning")
    print(f"{'values':14}" + "".join(f"{count:>10}" for count in COUNTS))
    for law, shape in CASES:
        cells = []
        for count in COUNTS:
            texts = [doubt(law, shape, count, rng) for _ in range(samples)]
            cells.append(f"{sum('alone' in text for text in texts)} / {sum(map(bool, texts))}")
        print(f"{law:8}{shape:6}" + "".join(f"{cell:>10}" for cell in cells), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 500)
