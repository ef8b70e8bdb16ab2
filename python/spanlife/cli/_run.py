"""`spanlife run`."""

from pathlib import Path
from typing import Annotated

import typer


def run(
    study: Annotated[Path, typer.Argument(help="A study file, in TOML.", metavar="STUDY.toml")],
    out: Annotated[Path, typer.Option(help="Folder for the results.", metavar="DIR")] = Path("out"),
    seed: Annotated[int | None, typer.Option(help="Replaces the study's seed.")] = None,
    threads: Annotated[int | None, typer.Option(help="Default: one for each core.")] = None,
) -> None:
    """Run a study, print its summary and write results.json."""
    from spanlife import study as studies
    from spanlife.cli._show import progress_bar, show_table

    with progress_bar(study.name) as progress:
        results = studies.run(study, seed=seed, threads=threads, progress=progress)
    path = results.write(out)
    for table in results.tables:
        show_table(table)
    typer.echo(f"\nResults: {path}")
