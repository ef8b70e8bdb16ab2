"""Writing several files together, or none of them."""

import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from spanlife._files import write_whole
from spanlife.errors import FileError

PAGE = "report.html"
WORKBOOK = "tables.xlsx"


def write_together(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace these files of `folder`. If one cannot be, the others are put back as they were."""
    token = secrets.token_hex(4)
    drafts = {name: folder / f".{name}.{token}.new" for name in files}
    copies = {name: folder / f".{name}.{token}.old" for name in files}
    replaced = []
    try:
        for name, content in files.items():
            write_whole(drafts[name], content)
            if (folder / name).exists():
                shutil.copy2(folder / name, copies[name])
        for name in files:
            drafts[name].replace(folder / name)
            replaced.append(name)
    except BaseException as error:
        for done in replaced:
            if copies[done].exists():
                copies[done].replace(folder / done)
            else:
                (folder / done).unlink()
        # The message names the file that was asked for, and not its draft.
        cause = error.__context__ if isinstance(error, FileError) else error
        if not isinstance(cause, OSError):
            raise
        locked = isinstance(cause, PermissionError) and (folder / name).exists()
        advice = "; is it open in another program?" if locked else ""
        raise FileError(
            f"cannot write {folder / name}: {cause.strerror or cause}{advice}"
        ) from None
    finally:
        for spare in (*drafts.values(), *copies.values()):
            if folder.is_dir():
                spare.unlink(missing_ok=True)
