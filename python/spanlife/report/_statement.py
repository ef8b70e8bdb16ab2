"""One sentence of a verdict."""

import math
from typing import Any, NamedTuple

from spanlife.tables import cell_text
from spanlife.units import DAY, HOUR, YEAR


class Statement(NamedTuple):
    """`figures` are the (label, value, alarm) that head a page. An alarm is a target missed."""

    text: str
    alarm: bool = False
    figures: tuple[tuple[str, str, bool], ...] = ()


def shown(value: Any, unit: str = "", digits: int = 3) -> str:
    """A number from the JSON, rounded."""
    number = math.nan if value is None else float(value)
    text = cell_text(number, digits)
    return f"{text} {unit.removesuffix('s') if text == '1' else unit}".strip()


def period(seconds: float) -> str:
    """A duration, in the largest unit that suits it."""
    units = {"years": YEAR, "days": DAY, "hours": HOUR, "minutes": 60.0}
    fitting = (name for name, size in units.items() if seconds == size or seconds >= 2 * size)
    unit = next(fitting, "minutes")
    return shown(seconds / units[unit], unit, 4)
