"""Tables and messages on the terminal. Users' text is never read as markup."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
from rich.table import Table as RichTable
from rich.text import Text

from spanlife.reproduce._report import Figure, Reproduction, summary_tables
from spanlife.tables import Table, cell_text

if TYPE_CHECKING:
    from spanlife.study import Results

_BARS = " .:-=+*#%@"


def _console() -> Console:
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = 160  # A file or pipe has no width of its own; do not fold numbers.
    return console


def show_table(table: Table) -> None:
    console = _console()
    console.print(Text(f"\n{cell_text(table.title)}", style="bold"))
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(table.columns):
        words = all(isinstance(row[index], str) for row in table.rows)
        shown.add_column(
            Text(cell_text(name)), justify="left" if words else "right", overflow="fold"
        )
    for row in table.rows:
        shown.add_row(*(Text(cell_text(value)) for value in row))
    console.print(shown)
    if table.note:
        console.print(Text(table.note, style="dim"))


def _histograms(figure: Figure) -> Table:
    """A figure's bars as rows of characters, denser where the bar is taller."""
    rows: list[list[str | int | float]] = []
    for series in figure.series:
        if series.style == "bars":
            tallest = max(series.y) or 1
            levels = (-int(-y / tallest * (len(_BARS) - 1) // 1) for y in series.y)
            bars = "".join(_BARS[level] for level in levels)
            rows.append([series.label, series.x[0], f"|{bars}|", series.x[-1]])
    note = f"Bar heights from none to the tallest: '{_BARS}'"
    return Table(figure.title, ["", "from", figure.x_label, "to"], rows, note)


def show_reproduction(paper: Reproduction) -> None:
    _console().print(Text(f"\n{paper.title}", style="bold underline"))
    for table in [*paper.tables, *map(_histograms, paper.figures), *summary_tables(paper)]:
        if table.rows:
            show_table(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A bar on a terminal's error stream, and the function that moves it from 0 to 1."""
    console = Console(stderr=True)
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
    )
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(cell_text(label), total=1)
        yield lambda part: bar.update(task, completed=part)


def show_results(results: "Results", path: Path) -> None:
    for table in results.tables:
        show_table(table)
    console = _console()
    console.print()
    for sentence in results.verdict:
        console.print(Text(cell_text(sentence), style="bold"))
    console.print(Text(f"\nWritten: {path}"), soft_wrap=True)
