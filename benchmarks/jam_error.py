"""The stated error of `jam_exceedance` beside its scatter over seeds: python this_file.py [SEEDS].

A run with 25 times the samples stands for the true probability.
"""

import sys
import warnings

import numpy as np

import spanlife as sl
from spanlife.extremes import jam_exceedance, jam_level


def cases():
    points, trucks = sl.presets.takaoka(), sl.presets.sakai("I-30").traffic
    for span in (20, 30, 40, 50, 60):
        line, held = sl.Beam([span]).moment(at=span / 2), {"anchor": ("trailer_loaded", span / 2)}
        for probability in (1e-3, 1e-6):
            yield f"{span} m", points, line, probability, held
    yield "60 m, the paper's scheme", points, line, 1e-6, held | {"method": "takaoka"}
    yield "60 m, a car as anchor", points, line, 1e-6, {"anchor": ("car", 30)}
    yield "60 m, no anchor", points, line, 1e-6, {}
    yield "200 m", points, sl.Beam([200]).moment(at=100), 1e-6, {"anchor": ("trailer_loaded", 100)}
    lines = dict.fromkeys((1, 2), sl.Beam([30, 30]).moment(at=30).scaled(-1))
    yield "pier, two lanes", trucks, lines, 1e-6, {"anchor": ("five_axle_loaded", 17), "gap": 2.71}


def main(seeds: int) -> None:
    warnings.simplefilter("ignore", sl.SpanlifeWarning)
    print(f"{'case':26}    pf  stated % (mean, most)  scatter %  bias %  held %  warned %")
    for name, traffic, line, probability, options in cases():
        level = jam_level(traffic, line, probability, seed=seeds, **options).level
        best = options | {"method": "conditional", "samples": 500_000, "seed": seeds}
        pf = jam_exceedance(traffic, line, level, **best).pf
        runs = [jam_exceedance(traffic, line, level, seed=seed, **options) for seed in range(seeds)]
        ratio, cov = np.array([(run.pf / pf, run.cov) for run in runs]).T * 100
        held = 100 * np.mean([run.interval[0] <= pf <= run.interval[1] for run in runs])
        warned = 100 * np.mean([not run.converged for run in runs])
        print(
            f"{name:26} {probability:.0e} {cov.mean():12.2f} {cov.max():9.2f} "
            f"{ratio.std(ddof=1):10.2f} {ratio.mean() - 100:7.2f} {held:7.0f} {warned:9.0f}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 40)
