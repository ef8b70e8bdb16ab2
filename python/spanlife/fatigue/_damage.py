"""Miner's sum."""

import numpy as np

from spanlife import _checks
from spanlife._checks import Floats
from spanlife.counting import Cycles, Spectrum
from spanlife.fatigue._curve import SNCurve


def _miner(ranges: Floats, counts: Floats, largest: float, curve: SNCurve) -> float:
    if curve.fatigue_limit is not None and largest < curve.fatigue_limit:
        return 0.0
    with np.errstate(divide="ignore"):
        return float(np.sum(counts[counts > 0] / curve.endurance(ranges[counts > 0])))


def damage(cycles: Cycles, curve: SNCurve) -> float:
    """Miner's sum of count / endurance, for stress ranges in MPa. Failure is expected at 1.

    >>> damage(Cycles(ranges=[80], counts=[2e6]), SNCurve(strength=80, slope=3))
    1.0
    """
    _checks.instance("curve", curve, SNCurve)
    rows = _checks.instance("cycles", cycles, Cycles).resolved([*curve.knee_ranges, curve.cutoff])
    return _miner(rows.ranges, rows.counts, cycles.largest, curve)


def damage_bounds(cycles: Cycles, curve: SNCurve) -> tuple[float, float]:
    """The damage with any bin astride the cut-off wholly left out, and wholly counted.

    The two differ only for a `Spectrum` that has such a bin, which `damage` shares between them.
    """
    estimate = damage(cycles, curve)
    if not isinstance(cycles, Spectrum):
        return estimate, estimate
    astride = (cycles.least < curve.cutoff) & (cycles.greatest >= curve.cutoff)
    others = damage(cycles._changed(counts=cycles.counts * ~astride), _without_limit(curve))
    most = _miner(cycles.greatest, cycles.counts * astride, cycles.largest, curve)
    return (others, others + most) if estimate else (0.0, 0.0)


def _without_limit(curve: SNCurve) -> SNCurve:
    return SNCurve(
        curve.strength, curve.slope, curve.cycles, knees=curve.knees, cutoff=curve.cutoff
    )
