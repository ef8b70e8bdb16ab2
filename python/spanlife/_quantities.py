"""Quantities written with a unit, such as "80 km/h"."""

import re

from spanlife import _checks, units
from spanlife.errors import InputError

_FORCE = {
    "kN": 1.0, "N": 1e-3, "MN": 1e3, "t": units.TF, "tf": units.TF, "tonne": units.TF,
    "tonnes": units.TF, "kg": units.KG, "kgf": units.KG, "lb": units.LB, "kip": units.KIP,
    "kips": units.KIP,
}  # fmt: skip
_LENGTH = {
    "m": 1.0, "mm": units.MM, "cm": units.CM, "dm": 0.1, "km": units.KM, "in": units.INCH,
    "ft": units.FT,
}  # fmt: skip
_TIME = {
    name: size
    for size, names in {
        1.0: "s second seconds",
        units.MINUTE: "min minute minutes",
        units.HOUR: "h hour hours",
        units.DAY: "d day days",
        units.WEEK: "week weeks",
        units.YEAR: "yr year years",
    }.items()
    for name in names.split()
}

UNITS: dict[str, dict[str, float]] = {
    "number": {"%": 0.01},
    "time": _TIME,
    "period": _TIME,
    "length": _LENGTH,
    "force": _FORCE,
    "speed": {"m/s": 1.0, "km/h": units.KMH, "kph": units.KMH, "mph": units.MPH, "ft/s": units.FT},
    "flow": {f"/{name}": units.HOUR / size for name, size in _TIME.items()},
    "stress": {"MPa": 1.0, "N/mm2": 1.0, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "ksi": units.KSI},
    "moment": {f"{f}{n}": a * b for f, a in _FORCE.items() for n, b in _LENGTH.items()},
    "section modulus": {f"{name}3": size**3 for name, size in _LENGTH.items()},
    "stiffness": {f"{f}{n}2": a * b**2 for f, a in _FORCE.items() for n, b in _LENGTH.items()},
}
"""For each kind of quantity, the size of each unit in the package's own units."""

_SHORTEST_BARE = 10_000.0
"""Of a reference or return period, s."""
_WRITTEN = re.compile(r"\s*([-+]?(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)
_DECORATION = str.maketrans({"²": "2", "³": "3"} | dict.fromkeys(" ^*·"))


def _bare(number: float, kind: str) -> float:
    """A number with no unit, unless it was plainly meant in another than the package's."""
    if kind == "speed" and number >= _checks.DOUBTFUL_SPEED:
        raise InputError(
            f"a plain {number:g} is in m/s, which is {number / units.KMH:.0f} km/h; write "
            f'"{number:g} km/h", or "{number:g} m/s" if that is meant'
        )
    if kind == "period" and 0 < number <= _SHORTEST_BARE:
        raise InputError(f'a plain {number:g} is in seconds; write "{number:g} years"')
    return number


def _split(text: str) -> tuple[str, str]:
    """The digits and the unit. Text that starts with no number has the unit "?", of no kind."""
    if written := _WRITTEN.fullmatch(text):
        return written[1].replace("_", ""), written[2].translate(_DECORATION)
    return "", "?"


def kind_of(value: object, kinds: tuple[str, ...]) -> str | None:
    """Which of `kinds` has the unit that `value` is written with.

    >>> kind_of("80 tf m", ("force", "moment")), kind_of(80, ("force", "moment"))
    ('moment', None)
    """
    unit = _split(value)[1] if isinstance(value, str) else ""
    return next((kind for kind in kinds if unit in UNITS[kind]), None)


def quantity(value: object, kind: str) -> float:
    """A number in the package's units, or text with a unit of this kind.

    >>> quantity("2 days", "time"), quantity("24000 / day", "flow")
    (172800.0, 1000.0)
    """
    if not isinstance(value, str):
        return _bare(_checks.number("the value", value), kind)
    known, (digits, unit) = UNITS[kind], _split(value)
    if unit and unit not in known:
        examples = ", ".join(list(known)[:16])
        raise InputError(
            f"{value!r} is not a {kind}; write a number, with or without a unit such as "
            f"{examples}.{_checks.suggestion(unit, known)}"
        )
    number = _checks.number("the value", float(digits) * known.get(unit, 1.0))
    return number if unit else _bare(number, kind)
