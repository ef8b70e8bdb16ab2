"""Writing a file whole or not at all."""

import os
import secrets
from pathlib import Path

from spanlife.errors import FileError


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path`, so that a failure or a crash leaves any earlier file as it was."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror or error}") from None
