"""Multipliers into the package's units, which are kN, m, s and MPa.

>>> round(80 * KMH, 3)
22.222
>>> round(196.133 / TF, 3)
20.0
"""

from typing import Final

__all__ = [
    "CM", "DAY", "FT", "GRAVITY", "HOUR", "INCH", "KG", "KIP", "KM", "KMH", "KSI", "LB", "MINUTE",
    "MM", "MPH", "TF", "WEEK", "YEAR",
]  # fmt: skip

GRAVITY: Final = 9.80665
"""Standard gravity, m/s^2."""

MM: Final = 0.001
CM: Final = 0.01
KM: Final = 1000.0
INCH: Final = 0.0254
FT: Final = 0.3048

TF: Final = GRAVITY
"""The weight of a tonne."""
KG: Final = GRAVITY / 1000
"""The weight of a kilogram."""
LB: Final = 0.45359237 * KG
KIP: Final = 1000 * LB
KSI: Final = KIP / INCH**2 / 1000

MINUTE: Final = 60.0
HOUR: Final = 3600.0
DAY: Final = 24 * HOUR
WEEK: Final = 7 * DAY
YEAR: Final = 365 * DAY

KMH: Final = KM / HOUR
MPH: Final = 5280 * FT / HOUR
