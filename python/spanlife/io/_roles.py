"""Which columns of a traffic table hold what."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from spanlife import _checks
from spanlife.errors import FileError, InputError, LimitError
from spanlife.io import _limits, _names
from spanlife.io._table import Table
from spanlife.io._units import SPELLINGS, split_unit, squash

ColumnMap: TypeAlias = Mapping[str, str | int | Sequence[str | int]]
ROLES = tuple(_names.SINGLE | _names.NUMBERED)


class Column(NamedTuple):
    place: int
    unit: str
    """As the table states it, or empty."""


def _ending(role: str) -> str:
    units = sorted(SPELLINGS.get(_names.KINDS.get(role, ""), ()), key=len, reverse=True)
    return rf"(?:(?:in)?_?(?P<unit>(?:10+)?(?:{'|'.join(units)})))?" if units else "(?P<unit>)"


def match_names(table: Table, role: str, pattern: str) -> list[tuple[int, Column]]:
    """The columns with such a name, each after the number in it."""
    form, found = re.compile(f"(?:{pattern}){_ending(role)}"), []
    for place, heading in enumerate(table.names):
        if match := form.fullmatch(squash(split_unit(heading)[0])[:100]):
            number = int(match.groupdict().get("n") or 0)
            found.append((number, Column(place, match["unit"] or table.unit(place))))
    return found


def _in_sequence(table: Table, role: str, found: list[tuple[int, Column]]) -> list[Column]:
    numbers = sorted(number for number, _ in found)
    # 12, 23, 34 name the axles on either side of a spacing.
    pairs = [int(f"{k}{k + 1}") for k in range(1, len(found) + 1)]
    first = min(numbers[0], 2 if role == "axle_spacings" else 1)
    if numbers != list(range(first, first + len(found))) and numbers != pairs:
        raise FileError(
            f"{table.name}: the columns of {role}, {table.listed([c.place for _, c in found])}, "
            f"skip or repeat a number; list them in columns={{{role!r}: [...]}}"
        )
    return [column for _, column in sorted(found)]


def _given(table: Table, role: str, wanted: str | int | Sequence[str | int]) -> list[Column]:
    if isinstance(wanted, str) and "{}" in wanted and role in _names.NUMBERED:
        before, _, after = split_unit(wanted)[0].partition("{}")
        found = match_names(table, role, rf"{squash(before)}_?(?P<n>\d+)_?{squash(after)}")
        if not found:
            raise FileError(f"{table.name} has no columns like {wanted!r}")
        places = [column.place for column in _in_sequence(table, role, found)]
    elif isinstance(wanted, str) or not isinstance(wanted, Sequence):
        places = [] if wanted in ("", None) else [table.find(wanted)]
    elif role in _names.NUMBERED:
        places = [table.find(name) for name in wanted]
    else:
        raise InputError(f"columns[{role!r}] must be one column, not {wanted!r}")
    known = SPELLINGS.get(_names.KINDS.get(role, ""), {})
    endings = (re.search(r"[_ ]((?:km|m|ft)[_/][hs]|[^_ ]+)$", table.names[p]) for p in places)
    units = (end[1] if end and squash(end[1]) in known else "" for end in endings)
    return [Column(p, table.unit(p) or unit) for p, unit in zip(places, units, strict=True)]


def _recognised(table: Table, role: str, taken: set[int]) -> list[Column]:
    def free(pattern: str) -> list[tuple[int, Column]]:
        return [own for own in match_names(table, role, pattern) if own[1].place not in taken]

    for pattern in _names.NUMBERED.get(role, ()):
        if found := free(pattern):
            return _in_sequence(table, role, found)
    for pattern in _names.SINGLE.get(role, ()):
        if len(found := free(pattern)) > 1:
            raise FileError(
                f"{table.name}: any of {table.listed([c.place for _, c in found])} may be the "
                f"{role}; choose with columns={{{role!r}: ...}}"
            )
        if found:
            return [found[0][1]]
    return []


def find_roles(table: Table, given: ColumnMap) -> dict[str, list[Column]]:
    """The columns that the caller names, and then those with usual names."""
    if not isinstance(given, Mapping):
        raise InputError(f"columns must be like {{'speed': 'V'}}, not {given!r}")
    roles = {
        _checks.choice("column", role, ROLES): _given(table, role, wanted)
        for role, wanted in given.items()
    }
    for role in ROLES:
        if role not in roles:
            taken = {column.place for own in roles.values() for column in own}
            roles[role] = _recognised(table, role, taken)
    taken = {column.place for own in roles.values() for column in own}
    unused = [place for place in range(len(table.names)) if place not in taken]
    # Without these two the table would still be read, with all vehicles in one stream.
    for role in ("lane", "direction"):
        like = [place for place in unused if role in squash(table.names[place])]
        if like and not roles[role] and role not in given:
            raise FileError(
                f"{table.name}: {table.listed(like)} may be the {role}; say so with "
                f"columns={{{role!r}: {table.label(like[0])}}}, or give '' if there is none"
            )
    if (most := max(map(len, roles.values()))) > _limits.MAX_AXLES:
        raise LimitError(f"{table.name} has {most} axles, and the limit is {_limits.MAX_AXLES}")
    return {role: own for role, own in roles.items() if own}
