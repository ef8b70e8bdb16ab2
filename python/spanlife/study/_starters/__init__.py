"""Commented studies to start from, with the synthetic data that they read."""

from importlib import resources
from pathlib import Path

from spanlife import _checks
from spanlife._files import write_whole
from spanlife.errors import FileError
from spanlife.study._starters._samples import strain_record, vehicle_record

STARTERS = ("traffic", "wim", "gauge", "code")
_SAMPLES = {
    "wim": ("synthetic_wim.csv", vehicle_record),
    "gauge": ("synthetic_strain.csv", strain_record),
}


def write_starter(starter: str, folder: Path) -> list[Path]:
    """Write study.toml and any sample into `folder`, or nothing if one of them is there already."""
    text = resources.files(__name__) / f"{_checks.choice('starter', starter, STARTERS)}.toml"
    makers = {folder / "study.toml": lambda: text.read_text("utf-8")}
    if starter in _SAMPLES:
        name, make = _SAMPLES[starter]
        makers[folder / name] = make
    for path in makers:
        if path.exists() or path.is_symlink():
            raise FileError(f"{path} exists already, and is left as it is; use an empty folder")
    for path, make in makers.items():
        write_whole(path, make().encode())
    return list(makers)
