"""Traffic to cycles and extremes in one pass."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from spanlife import _checks
from spanlife.counting._rainflow import RESIDUES, Residue
from spanlife.effects._gather import block_count, gather
from spanlife.effects._lines import Lines, place
from spanlife.effects._results import Simulation
from spanlife.effects._sources import ModelSource, RecordSource, options
from spanlife.errors import InputError, LimitError
from spanlife.traffic import Traffic, Vehicles
from spanlife.units import DAY

MAX_EFFECTS = 1000
MAX_KEPT = 50_000_000
"""Block maxima, or peaks, of all effects together."""


def _rule(counting: str, residue: str) -> str:
    _checks.choice("residue", residue, RESIDUES)
    if _checks.choice("counting", counting, ["rainflow", "range_pair"]) == "rainflow":
        return residue
    if residue != "half":
        raise InputError(f"range-pair counting pairs off its own residue; drop residue={residue!r}")
    return counting


def simulate(
    traffic: Traffic | Vehicles,
    effects: Mapping[str, Lines],
    *,
    duration: float | None = None,
    seed: int | None = None,
    block: float = DAY,
    counting: Literal["rainflow", "range_pair"] = "rainflow",
    residue: Residue = "half",
    gate: float = 0.0,
    by_class: bool = False,
    peaks: int = 0,
    peak_separation: float = 30.0,
    extent: Sequence[float] | None = None,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Simulation:
    """Run traffic over influence lines, exactly and in constant memory.

    Args:
        traffic: A model, or recorded vehicles. A model gives the same bits as the vehicles that
            it generates.
        effects: For each name, one line for all lanes, or {lane: line}.
        duration: Seconds of traffic. A record has its own, which this replaces. Vehicles that have
            entered by then finish crossing.
        seed: For a model. If None, a fresh one is drawn and kept in the result.
        block: Length of the blocks whose maxima and minima are kept, s. They begin at multiples of
            it on the traffic's clock.
        counting: "rainflow" or "range_pair".
        residue: As for `rainflow`.
        gate: Cycles with a smaller range, in the effects' units, are left out.
        by_class: Also share each spectrum among the vehicle classes. A cycle goes to the vehicle
            that contributes most at the larger of its two extremes.
        peaks: How many of the largest peaks, and of the deepest troughs, to keep.
        peak_separation: A peak counts only if there is no higher one within so many seconds.
        extent: The x at which directions +1 and -1 enter. By default, the ends of the union of
            each effect's lines.
        threads: By default, one for each core. Results do not depend on it.
        progress: Called with the part done, from 0 to 1, up to ten times a second.
    """
    block = _checks.positive("block", block)
    if not isinstance(traffic, Traffic | Vehicles):
        raise InputError(f"traffic must be Traffic or Vehicles, not {type(traffic).__name__}")
    if (
        not isinstance(effects, Mapping)
        or not effects
        or not all(isinstance(n, str) for n in effects)
    ):
        raise InputError(f"effects must name each line, as in {{'midspan': line}}, not {effects!r}")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of the part done, not {progress!r}")
    source = (
        ModelSource(traffic, duration, seed)
        if isinstance(traffic, Traffic)
        else RecordSource(traffic, duration, block)
    )
    if len(effects) > MAX_EFFECTS:
        raise LimitError(f"{len(effects):,} effects are over the limit of {MAX_EFFECTS:,}")
    keep = _checks.integer("peaks", peaks, 0, MAX_KEPT // len(effects))
    if source.duration / block * len(effects) > MAX_KEPT:
        raise LimitError(f"blocks of {block:g} s give over {MAX_KEPT:,} maxima; use longer ones")
    separation = _checks.non_negative("peak_separation", peak_separation)
    placed = {
        name: place(f"effect {name!r}", lines, source.lanes, extent)
        for name, lines in effects.items()
    }
    settings = options(
        source.start + source.duration - source.origin,
        block,
        block_count(source, block),
        residue=_rule(counting, residue),
        gate=_checks.non_negative("gate", gate),
        by_class=bool(by_class),
        peaks={"keep": keep, "separation": separation} if keep else None,
    )
    job = source.work([own.spec() for own in placed.values()], settings).job()
    report = progress or (lambda _: None)
    total = job.run(0, job.blocks, _checks.threads(threads), lambda done: report(done / job.blocks))
    report(1.0)
    return gather(job, total, source, {name: own.extent for name, own in placed.items()}, settings)
