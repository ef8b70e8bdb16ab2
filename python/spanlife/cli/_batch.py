"""`spanlife run` with many studies."""

import json
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import typer

from spanlife import _core
from spanlife._files import write_whole
from spanlife.cli._show import show_table
from spanlife.errors import InputError, SpanlifeError
from spanlife.study import Results, Study
from spanlife.study._batch import Entry
from spanlife.study._results import plain
from spanlife.tables import Table

FORMAT_VERSION = 1


def _shortest_life(results: Results) -> dict[str, Any]:
    lives = {n: float(d["remaining_years"]) for n, d in results.data.get("details", {}).items()}
    governing = min(lives, key=lives.__getitem__, default=None)
    return {"governing_detail": governing, "remaining_years": lives.get(governing)}


def run_batch(entries: Sequence[Entry], out: Path, run: Callable[[Study, Path], Results]) -> None:
    """Run every entry, whatever becomes of the others, and list them by their life left."""
    rows = []
    for number, entry in enumerate(entries, 1):
        typer.echo(f"[{number}/{len(entries)}] {entry.folder}", err=True)
        row: dict[str, Any] = {"name": entry.name, "folder": entry.folder, "error": None}
        try:
            results = run(entry.load(), out / entry.folder)
        except Exception as error:  # Even an unforeseen fault must not cost the other bridges.
            row["error"] = str(error) if isinstance(error, SpanlifeError) else repr(error)
            typer.echo(f"error: {entry.folder}: {row['error']}", err=True)
        else:
            row |= _shortest_life(results) | {"warnings": results.data["warnings"]}
        rows.append(row)
    rows.sort(
        key=lambda r: (
            not r["error"],
            r["remaining_years"] if r.get("governing_detail") else math.inf,
        )
    )
    index = {
        "format": "spanlife-batch",
        "format_version": FORMAT_VERSION,
        "spanlife_version": _core.__version__,
    }
    text = json.dumps(plain(index | {"studies": rows}), indent=1, ensure_ascii=False)
    write_whole(out / "batch.json", f"{text}\n".encode())
    shown = [
        [r["name"], "FAILED", "", "", ""]
        if r["error"]
        else [
            r["name"],
            r["folder"],
            r["governing_detail"] or "",
            r["remaining_years"] if r["governing_detail"] else "",
            len(r["warnings"]),
        ]
        for r in rows
    ]
    columns = ["Study", "Folder", "Governing detail", "Remaining years", "Warnings"]
    show_table(
        Table("Studies, the shortest life first", columns, shown, f"Listed in {out / 'batch.json'}")
    )
    if failed := sum(bool(row["error"]) for row in rows):
        raise InputError(f"{failed} of {len(rows)} studies failed; the others are in {out}")
