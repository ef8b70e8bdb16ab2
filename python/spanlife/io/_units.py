"""Units as files spell them."""

import re

from spanlife import units
from spanlife._quantities import UNITS
from spanlife.io._cells import tidy


def squash(text: str) -> str:
    """Lower case, without spaces or punctuation, but with one `_` kept between two numbers."""
    text = tidy(text).lower().replace("\N{GREEK SMALL LETTER MU}", "u")
    return "_".join(re.sub(r"[\W_]", "", part) for part in re.split(r"(?<=\d)[\W_]+(?=\d)", text))


def _spelt(kind: str, others: dict[float, str]) -> dict[str, float]:
    known = {squash(name): size for name, size in UNITS.get(kind, {}).items()}
    return known | {name: size for size, names in others.items() for name in names.split()}


_FORCE_OVER_AREA = {
    squash(f"{force}{length}2"): a / b**2 / 1000
    for force, a in UNITS["force"].items()
    for length, b in UNITS["length"].items()
}
SPELLINGS = {
    "force": _spelt(
        "force",
        {
            units.KG: "kgs kilogram kilograms 千克 公斤",
            units.LB: "lbs lbf pound pounds",
            units.TF: "tonf 吨 トン",
            1.0: "kilonewton kilonewtons",
            0.01: "dan",
        },
    ),
    "length": _spelt(
        "length",
        {
            1.0: "metre metres meter meters 米",
            1e-6: "um",
            units.FT: "feet foot",
            units.INCH: "inch inches",
        },
    ),
    "speed": _spelt(
        "speed",
        {1.0: "mps mpers msec ms1", units.KMH: "kmph kmhr kmperh kmh1", 0.1: "dms", 0.01: "cms"},
    ),
    "time": _spelt(
        "time",
        {
            1.0: "sec secs 秒",
            1e-3: "ms msec millis millisecond milliseconds",
            1e-6: "us microsecond microseconds",
            units.MINUTE: "mins",
            units.HOUR: "hr hrs",
        },
    ),
    "stress": _FORCE_OVER_AREA | _spelt("stress", {units.KSI / 1000: "psi"}),
    "moment": _spelt(
        "moment",
        {
            1.0: "mkn",
            units.KIP * units.FT: "kft ftkip ftkips",
            units.KIP * units.INCH: "inkip inkips",
            units.LB * units.FT: "ftlb",
            units.LB * units.INCH: "inlb",
        },
    ),
    "strain": _spelt(
        "strain",
        {
            1e-6: "microstrain microstrains ustrain ustr u ue uε ueps umm uinin ust 微应变",
            1e-3: "millistrain",
            1.0: "strain mm mmmm inin ε",
        },
    ),
}
_FACTOR = re.compile(r"[x\N{MULTIPLICATION SIGN}]?\s*(\d+(?:[.,]\d+)?)\s*(\D.*)")
_BRACKETS = re.compile(r"(.*?)\s*[(\[{]([^()\[\]{}]*)[)\]}]", re.DOTALL)


def size(unit: str, kind: str) -> float | None:
    """A unit such as "km/h" or "100 kg" in the package's units; None if it is not of this kind."""
    scaled = _FACTOR.fullmatch(tidy(unit))
    factor, name = (float(scaled[1].replace(",", ".")), scaled[2]) if scaled else (1.0, unit)
    if kind == "strain" and (ratio := {"mm/m": 1e-3, "%": 1e-2, "mm": 0}.get(name)) is not None:
        return factor * ratio or None
    return factor * SPELLINGS[kind].get(squash(name), 0.0) or None


def is_unit(cell: str) -> bool:
    """Whether a cell would be at home in a row of units."""
    text = tidy(cell)
    bracketed = _BRACKETS.fullmatch(text)
    if bracketed and not bracketed[1]:
        return True
    if text.lower() == "strain":
        return False
    parts = re.split(r"/| per ", text)
    known = all(any(size(part, kind) for kind in SPELLINGS) for part in parts)
    return known or text in ("-", "%", "°C", "V", "mV", "mV/V", "Hz") or "yy" in text.lower()


def split_unit(heading: str) -> tuple[str, str]:
    """A column's name, and the unit in brackets after it.

    >>> split_unit("Speed [km/h]"), split_unit("Time (-)"), split_unit("W(1)")
    (('Speed', 'km/h'), ('Time', ''), ('W(1)', ''))
    """
    found = _BRACKETS.fullmatch(tidy(heading)[:200])
    if not found or found[2].isdigit():
        return tidy(heading), ""
    return found[1], found[2].strip().strip("-")
