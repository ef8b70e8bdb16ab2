"""What separates the cells of a text table."""

import csv
import re
from collections.abc import Sequence

from spanlife.errors import FileError
from spanlife.io._cells import kind, number, tidy
from spanlife.io._source import SEPARATORS, Source
from spanlife.io._units import is_unit

ONE_COLUMN = "\x1f"
"""The separator of a file that has none."""


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+(?: +[(\[]\S*)?', line)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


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
    lines = lines[len(lines) // 3 :][-20:]
    best = max([*SEPARATORS, ONE_COLUMN], key=lambda separator: _digits_read(lines, separator))
    if best == "," and one_column and all(kind(line) == "number" for line in lines):
        return _comma_or_none(source)
    return best


def _comma_or_none(source: Source) -> str:
    """Lines such as 1,25 are two whole numbers, or one with a decimal comma."""
    numbers = [line for line in source.head if kind(line) == "number"]
    above = [line for line in source.head[: source.head.index(numbers[0])] if line.strip()]
    names = split(above[-1], ",") if above else []
    if source.decimal == "," or len(names) == 1:
        return ONE_COLUMN
    if (len(names) == 2 and not is_unit(names[1])) or any("." in line for line in numbers):
        return ","
    if source.decimal:
        return ONE_COLUMN if all(number(tidy(line), ".") is not None for line in numbers) else ","
    if above or any(re.search(r",0\d|^-0,|^[^,]*$", line) for line in numbers):
        return ONE_COLUMN
    raise FileError(
        f"{source.name}: {numbers[0]!r} may be one number or two; give decimal=',' or separator=','"
    )
