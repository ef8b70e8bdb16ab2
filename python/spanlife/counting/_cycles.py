"""Counted cycles."""

import copy
from collections.abc import Iterable
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from spanlife import _checks
from spanlife._checks import Floats
from spanlife._frozen import Frozen
from spanlife.errors import InputError
from spanlife.tables import Tabular, frame

if TYPE_CHECKING:
    import pandas as pd


class Cycles(Frozen, Tabular):
    """Rows of a range (never an amplitude) and how often it occurs. Rows are never merged.

    `counts` default to one each, and half a cycle counts 0.5. `means` are optional.

    >>> Cycles(ranges=[2, 10], counts=[3, 0.5]).power_sum(3)
    524.0
    """

    ranges: Floats
    counts: Floats
    means: Floats | None = None

    def __init__(
        self, ranges: ArrayLike, counts: ArrayLike | None = None, means: ArrayLike | None = None
    ) -> None:
        sizes = _checks.floats("ranges", ranges)
        columns = {
            "ranges": sizes,
            "counts": np.ones(sizes.size) if counts is None else _checks.floats("counts", counts),
        }
        for name, values in columns.items():
            _checks.each(name, values, values >= 0, "zero or more")
        if means is not None:
            columns["means"] = _checks.floats("means", means)
        for name, values in columns.items():
            if values.size != sizes.size:
                raise InputError(f"ranges has {sizes.size} rows, but {name} has {values.size}")
        self._set(**columns)

    @classmethod
    def _of(cls, **columns: Floats | None) -> Self:
        """From columns that are known to be right, without copying them."""
        cycles = cls.__new__(cls)
        cycles._set(**columns)
        return cycles

    def _changed(self, **columns: Floats | None) -> Self:
        for name, values in columns.items():
            if values is not None:
                _checks.each(name, values, np.isfinite(values), "finite")
        cycles = copy.copy(self)
        cycles._set(**columns)
        return cycles

    @staticmethod
    def concatenate(parts: Iterable["Cycles"]) -> "Cycles":
        """The rows of all the parts, in order."""
        plain = [_checks.instance("each part", part, Cycles)._resolved() for part in parts]
        means = [part.means for part in plain if part.means is not None]
        return Cycles._of(
            ranges=np.concatenate([[], *(part.ranges for part in plain)]),
            counts=np.concatenate([[], *(part.counts for part in plain)]),
            means=np.concatenate([[], *means]) if len(means) == len(plain) else None,
        )

    @property
    def total(self) -> float:
        """The number of cycles."""
        return float(self.counts.sum())

    @property
    def largest(self) -> float:
        """The largest range that occurs, or zero."""
        return float(self.ranges.max(initial=0, where=self.counts > 0))

    def _resolved(self, cuts: Iterable[float] = ()) -> "Cycles":
        """Plain rows over which a function of the range can be summed.

        The function may bend or jump at the ranges `cuts`. Only a `Spectrum` has work to do here.
        """
        return self

    def power_sum(self, exponent: float) -> float:
        """The sum of count * range**exponent."""
        rows = self._resolved()
        return float(
            np.sum(rows.counts * rows.ranges ** _checks.non_negative("exponent", exponent))
        )

    def scaled(self, factor: float) -> Self:
        """Every value times `factor`, such as MPa per unit of load effect."""
        factor = _checks.number("factor", factor)
        means = None if self.means is None else self.means * factor
        return self._changed(ranges=self.ranges * abs(factor), means=means)

    def repeated(self, times: float) -> Self:
        """Every count times `times`, such as a day's cycles for a year."""
        return self._changed(counts=self.counts * _checks.non_negative("times", times))

    def histogram(self, bins: int | ArrayLike = 20) -> tuple[Floats, Floats]:
        """The count in each bin of range, and the bins' edges.

        `bins` is a number of equal bins from zero to the largest range, or the edges themselves,
        which must hold every cycle. A bin includes its lower edge; the last, both.
        """
        if np.isscalar(bins):
            edges = np.linspace(0, self.largest or 1, _checks.integer("bins", bins, 1, 10**6) + 1)
        else:
            edges = _checks.floats("bins", bins)
            if edges.size < 2 or (np.diff(edges) <= 0).any():
                raise InputError(f"bins must be at least two rising edges, not {edges}")
        rows = self._resolved(edges[1:-1].tolist())
        ranges, counts = rows.ranges[rows.counts > 0], rows.counts[rows.counts > 0]
        for outside in ranges[(ranges < edges[0]) | (ranges > edges[-1])][:1]:
            raise InputError(
                f"a range of {outside:g} is outside the bins, {edges[0]:g} to {edges[-1]:g}"
            )
        place = np.searchsorted(edges[1:-1], ranges, side="right")
        return np.bincount(place, counts, edges.size - 1).astype(np.float64), edges

    def __len__(self) -> int:
        return self.ranges.size

    def to_frame(self) -> "pd.DataFrame":
        """The rows, with whichever columns they have."""
        columns = {"range": self.ranges, "count": self.counts, "mean": self.means}
        columns |= {name: getattr(self, name, None) for name in ("least", "greatest", "spread")}
        return frame({name: values for name, values in columns.items() if values is not None})

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({self.total:,.10g} cycles in {len(self):,} rows, "
            f"largest range {self.largest:.6g})"
        )
