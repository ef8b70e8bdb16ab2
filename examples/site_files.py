"""From a site's files to fatigue damage. All the data are synthetic.

python examples/site_files.py            reads the files in examples/site
python examples/site_files.py --make     writes them again first
"""

import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

import spanlife as sl
from spanlife.units import DAY, HOUR, KG, KMH

FOLDER = Path(__file__).parent / "site"
MODULUS = 210e3  # MPa
STRESS_PER_MOMENT = 1 / 30  # MPa for each kN m


def make() -> None:
    """Six hours of lorries on a 24 m span, as a weigh station, a model and a gauge give them."""
    rigid = sl.VehicleClass(
        "rigid", sl.Lognormal(mean=140, std=40), [0.4, 0.6], [sl.Uniform(4, 5.5)]
    )
    semi = sl.VehicleClass(
        "semi", sl.Normal(340, 70), [0.18, 0.31, 0.17, 0.17, 0.17], [3.6, 5.8, 1.3, 1.3]
    )
    mix = {rigid: 0.4, semi: 0.6}
    traffic = sl.Traffic([sl.Lane(mix, 25, 82 * KMH), sl.Lane(mix, 20, 78 * KMH, -1)])
    vehicles = traffic.generate(6 * HOUR, seed=1)
    made = vehicles.replace(epoch=datetime(2024, 5, 14)).to_frame()
    records = made[["time", "lane", "direction"]].assign(time=made["time"].dt.round("ms"))
    records["speed (km/h)"] = (made["speed_m_s"] / KMH).round()
    for k in range(1, 6):
        records[f"axle {k} (kg)"] = (made[f"axle_load_{k}_kN"] / KG).round(-1)
    for k in range(1, 5):
        records[f"spacing {k} (m)"] = made[f"axle_spacing_{k}_m"].round(2)

    x, y = np.linspace(0, 24, 13), [0, 2, 4, 6, 8]
    line = sl.InfluenceLine(x, 0.55 * sl.Beam([24]).moment(at=12)(x))
    deck = np.outer(line.ordinates, [1.3, 1, 0.7, 0.4, 0.1])
    seconds = np.arange(0, 6, 0.02)
    heaviest = vehicles[int(vehicles.gross_weight.argmax())].replace(time=[1.0])
    history = sl.response(heaviest, line)
    strain = np.interp(seconds, history.time, history.values) * STRESS_PER_MOMENT / MODULUS * 1e6
    strain += np.random.default_rng(1).normal(0, 1, seconds.size)

    tables = {
        "records": records,
        "girder": pd.DataFrame({"x (m)": x, "moment (kN m/kN)": line.ordinates}),
        "deck": pd.DataFrame(deck, pd.Index(x, name="x/y"), y).reset_index(),
        "gauge": pd.DataFrame({"time (s)": seconds, "flange (microstrain)": strain.round(1)}),
    }
    FOLDER.mkdir(exist_ok=True)
    for name, table in tables.items():
        text = table.to_csv(index=False, float_format="%.6g", lineterminator="\n")
        (FOLDER / f"{name}.csv").write_text(f"Synthetic data from examples/site_files.py\n\n{text}")


def assess() -> None:
    vehicles = sl.read_wim(FOLDER / "records.csv")
    print(vehicles, vehicles.screening, sep="\n")
    line = sl.read_influence_line(FOLDER / "girder.csv")
    deck = sl.read_influence_surface(FOLDER / "deck.csv")
    effects = {
        "lines": {1: line, 2: line.scaled(0.4)},
        "surface": {1: deck.for_lane(2), 2: deck.for_lane(6)},
    }
    result, curve = sl.simulate(vehicles, effects), sl.curves.eurocode(71)
    for name, effect in result.items():
        daily = sl.damage(effect.spectrum.scaled(STRESS_PER_MOMENT), curve) * DAY / result.duration
        print(f"{name}: up to {effect.maximum:.0f} kN m, damage {daily:.3g} a day")
    print(
        "one lorry at the gauge:",
        sl.rainflow(sl.read_signal(FOLDER / "gauge.csv", modulus=MODULUS), gate=2),
    )


if __name__ == "__main__":
    if "--make" in sys.argv:
        make()
    assess()
