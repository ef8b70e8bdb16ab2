"""`spanlife run`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spanlife.errors import FileError, InputError

if TYPE_CHECKING:
    from spanlife.study import Results, Study

CHECKPOINT = "checkpoint.spanlife"


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: pip install ".[cluster]" in the checkout'
        ) from None
    try:
        client = Client(address, set_as_default=False, timeout=10)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client


def _run_one(study: "Study", out: Path, resumable: bool, **options: Any) -> tuple["Results", Path]:
    from spanlife.cli._show import progress_bar
    from spanlife.study import run

    checkpoint = out / CHECKPOINT if resumable else None
    with progress_bar(study.title) as progress:
        results = run(study, checkpoint=checkpoint, progress=progress, **options)
    path = results.write(out)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    return results, path


def run(
    studies: Annotated[
        list[Path] | None,
        typer.Argument(
            help="Study files. Default: study.toml.", metavar="[STUDY.toml]...", show_default=False
        ),
    ] = None,
    out: Annotated[Path, typer.Option(help="Folder for the results.", metavar="DIR")] = Path("out"),
    bridges: Annotated[
        Path | None,
        typer.Option(help="A table; each row varies the study's keys.", metavar="TABLE"),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Replaces the study's seed.")] = None,
    threads: Annotated[int | None, typer.Option(help="Default: one for each core.", min=1)] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on the Dask cluster there.", metavar="ADDRESS")
    ] = None,
    checkpoint: Annotated[
        bool, typer.Option("--checkpoint", help="Keep the run's state in DIR, and resume from it.")
    ] = False,
) -> None:
    """Run studies, print a summary, and write a report with its tables and JSON."""
    from spanlife.cli._batch import run_batch
    from spanlife.cli._show import show_results
    from spanlife.study import _batch, load

    paths = studies or [Path("study.toml")]
    if not studies and not paths[0].exists():
        raise InputError("there is no study.toml here; name a study, or start with: spanlife init")
    if bridges and len(paths) > 1:
        raise InputError("--bridges varies one study; give only one")
    if any(path.exists() and not path.is_dir() for path in (out, *out.parents)):
        raise FileError(f"cannot write into {out}: a file is in the way")
    with _cluster(scheduler) as executor:
        options = {"resumable": checkpoint, "seed": seed, "threads": threads, "executor": executor}
        if bridges or len(paths) > 1:
            entries = _batch.of_table(paths[0], bridges) if bridges else _batch.of_files(paths)
            run_batch(entries, out, lambda study, folder: _run_one(study, folder, **options)[0])
        else:
            show_results(*_run_one(load(paths[0]), out, **options))
