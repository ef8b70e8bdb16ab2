"""Tables in text files, block by block."""

import csv
import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spanlife.errors import LimitError
from spanlife.io import _cells, _limits
from spanlife.io._layout import Layout, Row, find_layout
from spanlife.io._separator import find_separator, split
from spanlife.io._source import Source, fault, occurrences
from spanlife.io._table import Table, cells_of


def text_rows(name: str, first: int, block: str, separator: str) -> Iterator[tuple[int, Row]]:
    """The slow way, which knows the line of each row even if a cell has line ends in it."""
    lines = block.split("\n")[:-1]
    if separator == " ":
        yield from enumerate((split(line, " ") for line in lines), first)
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    line = first
    try:
        for row in reader:
            if any("\n" in cell and cell.count(separator) >= len(row) - 1 for cell in row):
                raise fault(name, line, "a quotation mark opens here and swallows other cells")
            yield line, row
            line = first + reader.line_num
    except csv.Error as error:
        raise fault(name, line, f"this row cannot be split into cells: {error}") from None


class Delimited:
    """A text table. With `one_column`, a line such as 1,25 may be a single number."""

    def __init__(self, source: Source, *, one_column: bool = False) -> None:
        self.source = source
        self.separator = find_separator(source, one_column=one_column)
        # A table of one column writes a missing value as "", since an empty line is no row.
        rows = [split("NaN" if line == '""' else line, self.separator) for line in source.head]
        if source.head[0].lower().lstrip('"').startswith("sep="):
            rows[0] = []
        self.layout: Layout = find_layout(
            source.name, rows, source.skip_rows + 1, spaced=self.separator == " "
        )
        cells = {_cells.tidy(cell) for row in rows[self.layout.start :] for cell in row}
        proven = _cells.proven_marks(cells)
        self.decimal = source.decimal or (max(proven) if len(proven) == 1 else None)
        # Until the mark is known, pandas must not take 1.520 for a fraction.
        self.as_text = self.decimal == self.separator or (
            not self.decimal and self.separator != "," and any(map(_cells.doubtful, cells))
        )

    def __iter__(self) -> Iterator[Table]:
        name = self.source.name
        for first, block in self.source.blocks(self.source.skip_rows + self.layout.start):
            count = occurrences(block, "\n")
            if count * len(self.layout.names) > _limits.MAX_SHEET_CELLS:
                raise LimitError(f"{name}, line {first}: too many empty cells follow")
            table = self._quickly(first, block, count)
            if table is None:
                rows = list(text_rows(name, first, block, self.separator))
                table = Table.of_rows(name, self.layout, rows, self.decimal)
            if len(table):
                yield replace(table, separator=self.separator)

    def _columns(self, block: str, as_text: bool) -> list[NDArray[Any]]:
        # pandas takes the width from the first row, and refuses any longer one after it.
        ruler = self.separator.join("0" * len(self.layout.names))
        content = f"{ruler}\n{block}".encode()
        # Looking for padding in every cell takes half as long again as parsing it.
        letters = np.frombuffer(content, np.uint8)
        before = letters[np.flatnonzero(letters == ord(" ")) - 1]
        padded = bool(((before == ord(self.separator)) | (before == ord("\n"))).any())
        frame: pd.DataFrame = pd.read_csv(
            io.BytesIO(content),
            sep=r"\s+" if self.separator == " " else self.separator,
            decimal="." if as_text else self.decimal or ".",
            dtype=object if as_text else None,
            header=None,
            na_values=list(_cells.MISSING),
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=padded,
            low_memory=False,
        )
        return [cells_of(column)[1:] for _, column in frame.items()]

    def _quickly(self, first: int, block: str, count: int) -> Table | None:
        try:
            columns = self._columns(block, self.as_text)
            unsure = not (self.decimal or self.as_text or self.separator == ",")
            if unsure and any(
                c.dtype.kind == "f" and np.nansum(np.modf(c)[0] ** 2) for c in columns
            ):
                columns = self._columns(block, as_text=True)
        except (pd.errors.ParserError, OverflowError):
            return None
        if columns[0].size != count:
            return None
        lines, width = np.arange(first, first + count), len(columns)
        short = np.flatnonzero(pd.isna(columns[-1]))
        blank = short
        for cells in columns:
            blank = blank[pd.isna(cells[blank])]
        if blank.size or (short.size and occurrences(block, self.separator) != count * (width - 1)):
            texts = block.split("\n")
            padding = f' \t{self.separator}"' if width > 1 else " \t"
            blank = blank[np.array([not texts[row].strip(padding) for row in blank], dtype=bool)]
            short = np.setdiff1d(short, blank)
            ends = [self._width(texts[row]) < width for row in short]
            short = short[np.array(ends, dtype=bool)] + first
            columns, lines = [np.delete(c, blank) for c in columns], np.delete(lines, blank)
        else:
            short = short[:0]
        _, names, units = self.layout
        return Table(self.source.name, names, units, columns, lines, self.decimal, short=short)

    def _width(self, line: str) -> int:
        return len(line.split()) if self.separator == " " else line.count(self.separator) + 1
