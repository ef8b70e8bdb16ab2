"""The outcome of a code's fatigue check."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from spanlife import _checks
from spanlife.counting import Cycles
from spanlife.errors import InputError
from spanlife.fatigue._curve import SNCurve
from spanlife.fatigue._damage import damage
from spanlife.fatigue._detail import Detail
from spanlife.fatigue._life import Life, life
from spanlife.fatigue._service import checked_age, yearly
from spanlife.units import YEAR


@dataclass(frozen=True, repr=False, eq=False)
class Check:
    """What a load model does to a detail in a design life of `years`."""

    model: str
    years: float
    cycles: Cycles
    """Of load effect, in all those years, with the model's own factors."""
    factors: Mapping[str, float]
    detail: Detail
    """As it was given."""
    _curve: SNCurve
    """The curve on which the model's cycles are to be summed."""

    @property
    def assessed(self) -> Detail:
        """The detail as the model sees it: what `cycles` go with."""
        return self.detail._changed(curve=self._curve, dynamic=1.0)

    @property
    def stress_range(self) -> float:
        """The largest range, MPa, with all factors."""
        return self.assessed.design_stress(self.cycles).largest

    @property
    def damage(self) -> float:
        return damage(self.cycles, self.assessed)

    @property
    def passes(self) -> bool:
        return self.damage <= 1

    def life(self, **options: Any) -> Life:
        """`life` under this load model, which takes the same growth, age and periods."""
        return life(self.cycles, self.assessed, duration=self.years * YEAR, **options)

    def damage_ratio(self, cycles: Cycles, *, duration: float) -> float:
        """A site's damage over the model's, from its `cycles` of load effect in `duration` s.

        Both are for the same years, with no growth, and with rules for infinite life set aside.
        It is infinite if only the model does no damage, and NaN if neither does any.
        """
        site, model = (
            damage(own, detail._changed(curve=detail.curve._without_limit()))
            for own, detail in (
                (yearly(cycles, duration).repeated(self.years), self.detail),
                (self.cycles, self.assessed),
            )
        )
        return site / model if model else math.inf if site else math.nan

    def __repr__(self) -> str:
        return (
            f"Check({self.model}, {self.years:g} years: stress_range={self.stress_range:.4g}, "
            f"damage={self.damage:.5g}, {'passes' if self.passes else 'fails'})"
        )


def checked(detail: Detail, years: float) -> float:
    """The years. A bare curve is refused, since it would take a load effect for a stress."""
    if not isinstance(detail, Detail):
        raise InputError(
            f"a code check needs a Detail, to turn load effect into stress, not {detail!r}"
        )
    return _checks.positive("years", checked_age("years", years))
