"""Which detail, or which bridge, to inspect first."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from spanlife import _checks
from spanlife.errors import InputError
from spanlife.fatigue._life import Life
from spanlife.fatigue._outlook import Outlook

Measure: TypeAlias = Literal[
    "remaining_years", "beta_today", "annual_pf_today", "inspection_interval"
]
MEASURES = ("remaining_years", "beta_today", "annual_pf_today", "inspection_interval")
Assessed: TypeAlias = Life | Outlook


@dataclass(frozen=True)
class Ranked:
    """One place in a ranking."""

    name: str
    measure: str
    value: float
    governing: str
    """The most urgent detail of a bridge; for a detail, its own name."""


def rank(
    items: Mapping[str, Assessed | Mapping[str, Assessed]], *, by: Measure = "remaining_years"
) -> tuple[Ranked, ...]:
    """Details, or bridges given as {detail: result}, with the most urgent first.

    A bridge ranks as its most urgent detail. A `Life` can be ranked by "remaining_years"; an
    `Outlook` also by "beta_today", "annual_pf_today" or "inspection_interval".
    """
    _checks.choice("measure", by, MEASURES)
    if not isinstance(items, Mapping):
        raise InputError(f"items must map each name to its result, not {type(items).__name__}")

    def urgency(row: Ranked) -> float:
        return -row.value if by == "annual_pf_today" else row.value

    rows = []
    for name, item in items.items():
        details = item if isinstance(item, Mapping) else {name: item}
        if not details:
            raise InputError(f"{name!r} has no details to rank")
        own = (Ranked(name, by, _value(key, result, by), key) for key, result in details.items())
        rows.append(min(own, key=urgency))
    return tuple(sorted(rows, key=urgency))


def _value(name: str, result: Assessed, by: str) -> float:
    if by == "remaining_years":
        life = result.life if isinstance(result, Outlook) else result
        return _checks.instance(repr(name), life, Life).remaining_years
    if not isinstance(result, Outlook):
        raise InputError(f"to rank by {by}, {name!r} must be a result of reliability_by_year")
    return float(getattr(result, by))
