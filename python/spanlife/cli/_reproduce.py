"""`spanlife reproduce`."""

from typing import Annotated

import typer


def reproduce(
    name: Annotated[str | None, typer.Argument(help="A paper, such as miki. Default: all.")] = None,
    seed: Annotated[int, typer.Option(help="Seed of the random numbers.")] = 1,
) -> None:
    """Print a source paper's figures and findings beside ours."""
    from spanlife import reproduce as papers
    from spanlife.cli._show import show_reproduction

    for paper in papers.names() if name is None else [name]:
        show_reproduction(papers.run(paper, seed=seed))
