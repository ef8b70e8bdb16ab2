"""Where the names, the units and the data are among the first rows of a table."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from spanlife.errors import FileError, LimitError
from spanlife.io import _limits
from spanlife.io._cells import Kind, kind, tidy
from spanlife.io._source import SEPARATORS, Source, fault
from spanlife.io._units import is_unit, split_unit

Row: TypeAlias = Sequence[object]
ONE_COLUMN = "\x1f"
"""The separator of a file that has none."""


class Layout(NamedTuple):
    start: int
    """How many of the rows come before the data."""
    names: list[str]
    """Empty for a column that has none."""
    units: list[str]


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+(?: +[(\[]\S*)?', line)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def filled(row: Row) -> int:
    """The length of a row without the empty cells at its end."""
    return next((i for i in range(len(row), 0, -1) if str(row[i - 1]).strip()), 0)


def _digits_read(lines: Sequence[str], separator: str) -> int:
    rows = [split(line, separator) for line in lines]
    if separator != ONE_COLUMN and 2 * sum(len(row) > 1 for row in rows) < len(rows):
        return -1
    cells = (cell for row in rows for cell in row[:200] if kind(cell) != "word")
    return sum(len(re.findall(r"\d", cell)) for cell in cells)


def find_separator(source: Source, *, one_column: bool = False) -> str:
    """The separator that makes numbers and dates of the most text."""
    if source.separator:
        return source.separator
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', source.head[0], re.IGNORECASE):
        return stated[1] if stated[1] in SEPARATORS else ","
    lines = [line for line in source.head if re.search(r"\d", line)]
    lines = lines[len(lines) // 3 :][-30:]
    best = max([*SEPARATORS, ONE_COLUMN], key=lambda separator: _digits_read(lines, separator))
    if best == "," and one_column and all(kind(line) == "number" for line in lines):
        return _comma_or_none(source)
    return best


def _comma_or_none(source: Source) -> str:
    """Lines such as 1,25 are two whole numbers, or one with a decimal comma."""
    numbers = [line for line in source.head if kind(line) == "number"]
    above = [line for line in source.head[: source.head.index(numbers[0])] if line.strip()]
    if source.decimal == ",":
        return ONE_COLUMN
    if source.decimal or any("." in line for line in numbers):
        return ","
    if above and len(names := split(above[-1], ",")) == 2 and not is_unit(names[1]):
        return ","
    if above or any(re.search(r",0\d|^-0,|^[^,]*$", line) for line in numbers):
        return ONE_COLUMN
    raise FileError(
        f"{source.name}: {numbers[0]!r} may be one number or two; give decimal=',' or separator=','"
    )


def _data_start(rows: Sequence[Row]) -> int | None:
    kinds = [[kind(cell) for cell in row] for row in rows]
    valued = [row for row in kinds if "number" in row or "date" in row]
    tail = valued[len(valued) // 2 :]
    usual: dict[int, Kind] = {}
    for column in range(max(map(len, tail), default=0)):
        seen = Counter(row[column] if column < len(row) else "missing" for row in tail)
        if (commonest := seen.most_common(1)[0][0]) in ("number", "date"):
            usual[column] = commonest

    def tally(row: list[Kind]) -> tuple[int, int]:
        own = [(row[column], wanted) for column, wanted in usual.items() if column < len(row)]
        return sum(a == b for a, b in own), sum(a == "word" for a, _ in own)

    tallies = [tally(row) for row in kinds]
    sound = (i for i, (good, words) in enumerate(tallies) if 2 * good > len(usual) and not words)
    start = next(sound, None)
    if start is None:
        return next((i for i, (good, words) in enumerate(tallies) if good > words), None)
    # Damaged rows at the top are data too, so that they are reported and not skipped.
    for index in range(start - 1, -1, -1):
        good, words = tallies[index]
        if not filled(rows[index]):
            if not any(2 * words > len(usual) for _, words in tallies[:index]):
                break
        elif (not good and "word" in kinds[index]) or words > good:
            break
        elif good or not any(is_unit(str(cell)) for cell in rows[index]) or len(usual) == 1:
            start = index
    return start


def _heading(above: list[list[str]], width: int) -> tuple[list[str], list[str]]:
    """The row of names and the row of units, either of which may be empty."""
    if len(above) >= 3 and above[0][0] == "TOA5":
        return above[1], above[2]
    units: list[str] = []
    if len(above) >= 2:
        last = [cell for cell in above[-1] if cell]
        if 2 * sum(map(is_unit, last)) >= len(last) and filled(above[-2]) >= len(last):
            *above, units = above
    names = max(reversed(above[-3:]), key=lambda row: len(set(row) - {""}), default=[])
    is_title = filled(names) == 1 and width > 1
    return ([] if is_title else names), units


def find_layout(name: str, rows: Sequence[Row], first_line: int, *, spaced: bool = False) -> Layout:
    """`spaced` rows were split at spaces, which makes many cells of a title."""
    if (widest := max(map(len, rows), default=0)) > _limits.MAX_COLUMNS:
        raise LimitError(f"{name} has {widest:,} columns; the limit is {_limits.MAX_COLUMNS:,}")
    start = _data_start(rows)
    if start is None:
        raise FileError(
            f"{name} has no rows of numbers; if there is a long preamble, use skip_rows"
        )
    widths = [filled(row) for row in rows[start:] if filled(row)]
    width = Counter(widths).most_common(1)[0][0]
    above = [[tidy(str(cell)) for cell in row] for row in rows[:start] if filled(row)]
    above = [[row[0].lstrip("#% "), *row[1:]] for row in above]
    if spaced:
        above = [row if row[0] else row[1:] for row in above]
        above = [
            row for row in above if width <= len(row) and (len(row) <= max(widths) or width > 4)
        ]
    names, units = _heading(above, width)
    if names and len(names) < width:
        raise fault(
            name,
            first_line + start,
            f"{width} cells stand under {len(names)} names; check separator= and decimal=, or "
            "pass over a title with skip_rows=",
        )
    count = filled(names) if names and len(names) < max(widths) else max(filled(names), *widths)
    pad = [""] * count
    under = [split_unit(unit)[1] or unit.strip("-()[] ") for unit in [*units, *pad][:count]]
    return Layout(start, [*names, *pad][:count], under)
