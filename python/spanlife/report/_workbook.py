"""Tables as an Excel workbook."""

import io
import math
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from spanlife.tables import Table, cell_text

_LONGEST_CELL = 32_767


def _write(sheet: Any, row: int, column: int, value: Any, *style: Any) -> None:
    """Text is written as text, so that a name such as =A1 never becomes a formula."""
    if not isinstance(value, str) and math.isfinite(value):
        sheet.write_number(row, column, value, *style)
        return
    text = cell_text(value)[:_LONGEST_CELL]
    if text.startswith("<r>"):
        # XlsxWriter would copy such a string into the file as XML; in pieces it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    elif text:
        sheet.write_string(row, column, text, *style)


def workbook(tables: Sequence[Table]) -> bytes:
    """A sheet for each table: its title, its note, then its headings in the fourth row."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same results give the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1)})
        title = book.add_format({"bold": True, "font_size": 13})
        heading = book.add_format({"bold": True, "bottom": 1})
        for number, table in enumerate(tables, 1):
            words = " ".join(re.findall(r"[\w,.-]+", table.title))
            # Excel's limit of 31 counts UTF-16 units.
            name = f"{number} {words}".encode("utf-16-le")[:62].decode("utf-16-le", "ignore")
            sheet = book.add_worksheet(name.strip())
            _write(sheet, 0, 0, table.title, title)
            _write(sheet, 1, 0, table.note.replace("\n", "; "))
            for column, label in enumerate(table.columns):
                _write(sheet, 3, column, label, heading)
                cells = [label, *(row[column] for row in table.rows[:200])]
                widest = max(len(cell_text(cell).encode()) for cell in cells)
                sheet.set_column(column, column, min(max(widest + 2, 12), 120))
            for row, values in enumerate(table.rows, 4):
                for column, value in enumerate(values):
                    _write(sheet, row, column, value)
            sheet.freeze_panes(4, 0)
    return file.getvalue()
