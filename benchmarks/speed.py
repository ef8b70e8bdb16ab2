"""Speed, memory and accuracy beside the peers, from one run on a quiet machine.

pip install -r benchmarks/requirements.txt
python benchmarks/speed.py [traffic] [lines] [rainflow] [century] [accuracy]
"""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from cases import CASES, LANES, Case, our_rate, peer_cubes, peer_rate, waves

import spanlife as sl
from spanlife.units import DAY

ROUNDS = 9
"""Each figure is the best of this many, taken in turns with the peer's."""


def table(title: str, columns: str, rows: list[list[str]]) -> None:
    print(f"\n{title}\n\n| {columns} |\n{'|---' * len(rows[0])}|")
    print(*(f"| {' | '.join(row)} |" for row in rows), sep="\n", flush=True)


def best(*measures: Callable[[], float]) -> list[float]:
    return np.max([[measure() for measure in measures] for _ in range(ROUNDS)], axis=0).tolist()


def traffic() -> None:
    rows = []
    for (name, case), days in zip(CASES.items(), (300, 150, 40, 12), strict=True):
        ours = partial(our_rate, case, days)
        peer, one, two = best(partial(peer_rate, case), ours, partial(our_rate, case, 2 * days, 2))
        axles = sum(share * len(kind.axle_shares) for kind, share in LANES[0].mix.items())
        events = axles * next(iter(case.lines.values())).x.size
        rates = [f"{rate:,.0f}" for rate in (peer, one)]
        ratios = [f"{one / peer:.0f}", f"{two / peer:.0f}", f"{two / one:.2f}"]
        rows.append([name, *rates, *ratios, f"{1e9 / one / events:.1f}"])
    columns = "Case | PyBTLS | One thread | Ratio | Ratio, two threads | Two / one | ns an event"
    table("Vehicles a second", columns, rows)


def lines() -> None:
    def rate(effects: dict[str, sl.InfluenceLine], days: float, thin: float = 0.0) -> float:
        started = time.perf_counter()
        options = {"duration": days * DAY, "seed": 1, "threads": 1, "thin": thin}
        count = sl.simulate(sl.Traffic(LANES), effects, **options).vehicle_count
        return count / (time.perf_counter() - started)

    runs = {
        "Simple span of 60 m": partial(rate, {"": sl.Beam([60]).moment(30)}, 60),
        "Two spans of 30 m, exact cubics": partial(rate, {"": sl.Beam([30, 30]).moment(12)}, 30),
        "One line of 601 knots": partial(rate, waves(1, 601), 6),
        "The same, `thin=0.001`": partial(rate, waves(1, 601), 12, 0.001),
        "24 lines of 601 knots": partial(rate, waves(24, 601), 1),
        "The same, `thin=0.001` ": partial(rate, waves(24, 601), 3, 0.001),
    }
    rows = [[name.strip(), f"{r:,.0f}"] for name, r in zip(runs, best(*runs.values()), strict=True)]
    table("Kinds of line, two lanes, one thread", "Lines | Vehicles a second", rows)


def rainflow() -> None:
    import typhoon
    from pylife.stress import rainflow as pylife

    def rate(count: Callable[[np.ndarray], object], signal: np.ndarray) -> float:
        started = time.perf_counter()
        count(signal)
        return signal.size / (time.perf_counter() - started) / 1e6

    def in_pylife(signal: np.ndarray) -> object:
        return pylife.FourPointDetector(recorder=pylife.LoopValueRecorder()).process(signal)

    t, rows = np.arange(10**7), []
    signals = {
        "White noise": np.random.default_rng(1).normal(size=t.size),
        "Smooth": np.sin(t / 30) + 0.5 * np.sin(t / 11.3) + 0.3 * np.sin(t / 201),
    }
    for name, signal in signals.items():
        single = signal.astype(np.float32)  # All that typhoon takes.
        counters = [(sl.rainflow, signal), (typhoon.rainflow, single), (in_pylife, signal)]
        ours, *peers = best(*(partial(rate, *counter) for counter in counters))
        rows.append([name, *(f"{r:.1f}" for r in (ours, *peers, ours / max(peers)))])
    columns = "Signal | spanlife | typhoon | pyLife | Ratio to the faster"
    table("Rainflow of 10 million samples, million samples a second", columns, rows)


_LONG_RUN = """
import sys, time
import spanlife as sl
from cases import CASES
started = time.perf_counter()
result = sl.simulate(*CASES["A"], duration=float(sys.argv[1]) * sl.units.YEAR, seed=1, threads=2)
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(result.vehicle_count, time.perf_counter() - started, int(peak) / 1024)
"""


def century() -> None:
    rows = []
    for years in ("1", "10", "100"):
        command = [sys.executable, "-c", _LONG_RUN, years]
        output = subprocess.check_output(command, cwd=Path(__file__).parent)
        vehicles, seconds, megabytes = map(float, output.split())
        rows.append([years, f"{vehicles:,.0f}", f"{seconds:.1f}", f"{megabytes:.0f}"])
    table("Case A on two threads (Linux)", "Years | Vehicles | Seconds | Peak memory (MB)", rows)


def accuracy() -> None:
    vehicles, rows = CASES["A"].traffic.generate(DAY, seed=1), []
    for span in (5, 10, 50):
        case = Case(CASES["A"].traffic, {"midspan": sl.Beam([span]).moment(span / 2)})
        exact = sl.simulate(vehicles, case.lines)["midspan"].spectrum.power_sum(3)
        found = [peer_cubes(case, vehicles, step) / exact for step in (0.1, 0.01, 0.001)]
        rows.append([f"{span} m", *(f"{100 * part:.1f} %" for part in found)])
    title = "PyBTLS's sum of n r^3 as a part of ours, on the same day of vehicles"
    table(title, "Span | Step 0.1 s | 0.01 s | 0.001 s", rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (traffic, lines, rainflow, century, accuracy)}
    for asked in sys.argv[1:] or parts:
        parts[asked]()
