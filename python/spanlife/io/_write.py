"""Writing vehicles."""

import numpy as np

from spanlife import _checks
from spanlife._files import write_whole
from spanlife.errors import InputError
from spanlife.io import _btls
from spanlife.io._btls_write import btls_text
from spanlife.io._calendar import Calendar
from spanlife.io._source import FilePath, checked_path
from spanlife.io._wim import LANE_WIDTH
from spanlife.io._wim_table import FORMULA_START
from spanlife.traffic import Vehicles

FORMATS = ("csv", *_btls.FORMATS)


def _csv(vehicles: Vehicles) -> bytes:
    frame = vehicles.to_frame()
    if "vehicle_class" in frame:
        inert = {n: f"'{n}" if n.startswith(FORMULA_START) else n for n in vehicles.class_names}
        frame["vehicle_class"] = frame["vehicle_class"].map(inert)
    text = frame.to_csv(index=False, lineterminator="\r\n")
    # Without the mark, spreadsheets on Windows take UTF-8 for the local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def write_wim(
    vehicles: Vehicles,
    path: FilePath,
    format: str | None = None,
    *,
    calendar: Calendar = "real",
    lane_width: float = LANE_WIDTH,
) -> None:
    """Write vehicles in order of time, whole or not at all.

    `format` is "csv", "castor", "bedit", "ditis" or "mon"; by default, the file's extension. CSV
    keeps every digit. The others round to their fields, and a value that does not fit is an error.
    With `calendar="btls"`, time zero is the first day of that program's 250-day calendar, which
    PyBTLS needs for any record that has a 26th of the month, a November or a December.
    """
    file = checked_path(path)
    vehicles = _checks.instance("vehicles", vehicles, Vehicles)._in_order()
    if format is None and (format := file.suffix[1:].lower()) not in FORMATS:
        raise InputError(f"the name {file.name} tells no format; give format= as one of {FORMATS}")
    format = str(_checks.choice("format", format, FORMATS))
    _checks.choice("calendar", calendar, ["real", "btls"])
    if not len(vehicles):
        raise InputError("there are no vehicles to write")
    if format == "csv":
        if calendar != "real" or lane_width != LANE_WIDTH:
            raise InputError("calendar and lane_width have no effect on a CSV file")
        return write_whole(file, _csv(vehicles))
    if np.isnan(vehicles.speed).any():
        raise InputError(f"these records have no speeds, which {format} needs; write them as CSV")
    width = _checks.positive("lane_width", lane_width)
    write_whole(file, btls_text(vehicles, format, calendar, width))
