"""EN 1993-1-9."""

from spanlife import _checks
from spanlife.fatigue._curve import SNCurve

CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)


def eurocode(category: int, *, edition: int = 2005) -> SNCurve:
    """A direct-stress curve: slope 3 to the knee at 5e6 cycles, then 5 to the cut-off at 1e8."""
    _checks.choice("edition of EN 1993-1-9", edition, [2005])
    strength = _checks.choice("EN 1993-1-9 category", category, CATEGORIES)
    cutoff = strength * (2 / 5) ** (1 / 3) * (5 / 100) ** (1 / 5)
    return SNCurve(strength, 3, knees={5e6: 5}, cutoff=cutoff, name=f"EN 1993-1-9:2005 {strength}")
