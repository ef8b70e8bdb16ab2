"""`spanlife reproduce`."""

from pathlib import Path
from typing import Annotated

import typer


def reproduce(
    name: Annotated[str | None, typer.Argument(help="A paper, such as miki. Default: all.")] = None,
    seed: Annotated[int, typer.Option(help="Seed of the random numbers.")] = 1,
    out: Annotated[
        Path | None,
        typer.Option(help="Also write a page and a workbook into DIR/NAME.", metavar="DIR"),
    ] = None,
) -> None:
    """Print a source paper's figures and findings beside ours."""
    from spanlife import reproduce as papers
    from spanlife.cli._show import show_reproduction

    for paper in papers.names() if name is None else [name]:
        found = papers.run(paper, seed=seed)
        show_reproduction(found)
        if out is not None:
            from spanlife.report._paper import write_paper

            typer.echo(f"\nReport: {write_paper(found, seed, out / paper)}")
