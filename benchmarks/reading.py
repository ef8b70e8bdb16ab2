"""`read_wim` beside `pandas.read_csv` on synthetic tables, and how both grow with the rows.

    python benchmarks/reading.py [ROWS]

Each reading runs in a fresh process, for its own peak memory, and the quickest of three counts.
Times are CPU seconds, without the imports.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import spanlife as sl


def table(rows: int, dated: bool) -> pd.DataFrame:
    """Records of two to six axles, in the whole kilograms and millimetres of an export."""
    rng = np.random.default_rng(1)
    count = rng.choice([2, 3, 4, 5, 6], rows, p=[0.6, 0.1, 0.1, 0.15, 0.05])
    loads = rng.integers(500, 12000, (rows, 8)) * (np.arange(8) < count[:, None])
    spacings = rng.integers(1200, 6000, (rows, 7)) * (np.arange(1, 8) < count[:, None])
    since = np.cumsum(rng.integers(2000, 20000, rows)).astype("m8[ms]")
    columns = {
        "timestamp": np.datetime64("2024-01-01") + since if dated else since.astype(int) / 1000,
        "lane": rng.integers(1, 3, rows),
        "speed (km/h)": rng.integers(50, 110, rows),
        "axles": count,
        "gross weight (kg)": loads.sum(axis=1),
    }
    columns |= {f"axle {k} (kg)": own for k, own in enumerate(loads.T, 1)}
    columns |= {f"spacing {k} (mm)": own for k, own in enumerate(spacings.T, 1)}
    return pd.DataFrame(columns)


def write(path: Path, rows: int, dated: bool) -> None:
    table(rows, dated).to_csv(path, index=False)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def measure(name: str, path: Path, warm_up: Path) -> tuple[float, float]:
    read = sl.read_wim if name == "spanlife" else pd.read_csv
    read(warm_up)
    before, start = peak_megabytes(), time.process_time()
    read(path)
    return time.process_time() - start, peak_megabytes() - before


def compare(rows: int, dated: bool) -> None:
    print(f"\nTimes as {'dates' if dated else 'seconds'}, pandas {pd.__version__}")
    print(
        f"{'rows':>10} {'pandas s':>9} {'ours s':>8} {'ratio':>6} {'pandas MB':>10} {'ours MB':>8}"
    )
    ours = []
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, context.Pool(1, maxtasksperchild=1) as pool:
        path, warm_up = Path(folder, "records.csv"), Path(folder, "small.csv")
        write(warm_up, 100, dated)
        for size in (rows // 10, rows):
            pool.apply(write, (path, size, dated))
            runs = [
                [pool.apply(measure, (name, path, warm_up)) for name in ("pandas", "spanlife")]
                for _ in range(3)
            ]
            (peer, peer_memory), (own, memory) = np.min(runs, axis=0)
            ours.append((own, memory))
            times = f"{peer:9.2f} {own:8.2f} {own / peer:6.2f}"
            print(f"{size:>10,} {times} {peer_memory:10.0f} {memory:8.0f}")
    growth = np.divide(ours[1], ours[0])
    print(f"ten times the rows: {growth[0]:.1f} times the time, {growth[1]:.1f} times the memory")


if __name__ == "__main__":
    for dated in (True, False):
        compare(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000, dated)
