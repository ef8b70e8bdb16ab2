"""`spanlife init`."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    starter: Annotated[
        str,
        typer.Argument(
            help="traffic (simulated), wim (a weigh-in-motion file), gauge (a strain gauge) or "
            "code (a code check)."
        ),
    ] = "traffic",
) -> None:
    """Write a commented study.toml here, which runs as it stands."""
    from spanlife.study._starters import write_starter

    written = write_starter(starter, Path())
    typer.echo(f"Wrote {' and '.join(path.name for path in written)}. Next: spanlife run")
