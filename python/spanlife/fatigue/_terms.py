"""Miner's sum at many multiples of the stress at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from spanlife._checks import Floats
from spanlife.counting import Cycles
from spanlife.fatigue._curve import SNCurve


class Terms:
    """The damage of groups of cycles, as a function of a factor on every stress.

    Groups are parted at the ranges `cuts`, or are the rows themselves if `cuts` is None. Empty
    groups are left out. On each branch of a curve damage is a power of the factor, so running sums
    over the sorted rows give it without visiting them again.
    """

    def __init__(
        self, stress: Cycles, curve: SNCurve, cuts: Floats | Sequence[float] | None = ()
    ) -> None:
        bends = [*curve.knee_ranges, curve.cutoff]
        rows = stress._resolved(bends if cuts is None else [*bends, *cuts])
        kept = np.flatnonzero((rows.counts > 0) & (rows.ranges > 0))
        kept = kept[np.argsort(rows.ranges[kept], kind="stable")]
        ranges, counts = rows.ranges[kept], rows.counts[kept]
        place = kept if cuts is None else np.searchsorted(cuts, ranges, side="right")
        starts = np.flatnonzero(np.diff(place, prepend=-1))
        self.places = place[starts]
        """The bin, or the row, that each group is."""
        self.largest = stress.largest
        self._curve, self._ranges = curve, ranges
        self._bounds = np.append(starts, ranges.size)[:, None]
        parts = [counts / life * (ranges / at) ** slope for at, life, slope in curve._branches]
        self._sums = [np.append(0.0, np.cumsum(part)) for part in parts]
        weights = np.maximum(parts[0], 1e-200)
        self.ranges = np.add.reduceat(weights * ranges, starts) / np.add.reduceat(weights, starts)
        """Each group's mean range, weighted by damage on the first slope."""

    def __len__(self) -> int:
        return self.places.size

    def at(self, factors: ArrayLike) -> Floats:
        """The damage with a row for each group and a column for each factor above zero."""
        factor, curve = np.atleast_1d(np.asarray(factors, float)), self._curve
        total = np.zeros((len(self), factor.size))
        top = np.full(factor.size, self._ranges.size)
        floors = [max(knee, curve.cutoff) for knee in (*curve.knee_ranges, 0.0)]
        for sums, floor, slope in zip(self._sums, floors, curve._branches[:, 2], strict=True):
            bottom = np.searchsorted(self._ranges, floor / factor)
            inside = np.diff(sums[self._bounds.clip(bottom, top)], axis=0)
            with np.errstate(over="ignore"):
                total += inside * np.minimum(factor**slope, 1e200)
            top = bottom
        return np.where(self.largest * factor < (curve.fatigue_limit or 0), 0.0, total)
