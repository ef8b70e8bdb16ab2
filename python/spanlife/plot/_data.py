"""The package's objects as the plain data that plots are drawn from and results.json keeps."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spanlife import _checks
from spanlife._checks import Floats
from spanlife.counting import Cycles, Spectrum
from spanlife.effects import Extreme
from spanlife.effects._lines import Line, Lines, place
from spanlife.errors import InputError
from spanlife.fatigue import SNCurve
from spanlife.structure import InfluenceLine

_VEHICLE_COLUMNS = (
    "time", "speed", "lane", "direction", "vehicle_class", "source_line", "axle_loads",
    "axle_spacings",
)  # fmt: skip


def outline(x: Floats, y: Floats, stretches: int) -> tuple[Floats, Floats]:
    """The ends and the extremes of each of so many stretches of x, so that no peak is lost."""
    if x.size <= 4 * stretches:
        return x, y
    starts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], stretches, endpoint=False)))
    ends = np.append(starts[1:], x.size)
    kept = np.unique(
        [(a, a + y[a:b].argmin(), a + y[a:b].argmax(), b - 1) for a, b in np.c_[starts, ends]]
    )
    return x[kept], y[kept]


def _ordinates(line: Line) -> Floats:
    """For a surface, those of an axle that is centred in its lane."""
    if isinstance(line, InfluenceLine):
        return line.ordinates
    if line.centre is None:
        raise InputError("place a lane on the surface, as in surface.for_lane(1.75)")
    wheels = [line.centre - line.track / 2, line.centre + line.track / 2]
    return np.array([np.interp(wheels, line.y, row, 0, 0).mean() for row in line.ordinates])


def lines_data(lines: Lines) -> list[dict[str, Any]]:
    """A line for each lane. The lane of a line that serves them all is None."""
    place("line", lines, [], None)
    by_lane: list[tuple[int | None, Line]] = (
        [*sorted(lines.items())] if isinstance(lines, Mapping) else [(None, lines)]
    )
    points = [(lane, *outline(line.x, _ordinates(line), 500)) for lane, line in by_lane]
    return [{"lane": lane, "x": x, "ordinates": y} for lane, x, y in points]


def extreme_data(extreme: Extreme) -> dict[str, Any]:
    vehicles = {name: getattr(extreme.vehicles, name) for name in _VEHICLE_COLUMNS}
    return {
        "value": extreme.value,
        "time": extreme.time,
        "vehicles": vehicles | {"position": extreme.positions},
    }


def exceedance_data(cycles: Cycles) -> dict[str, Any]:
    """Falling ranges, each the greatest of its bin, and the cycles in that bin or above."""
    bins = Spectrum.of(_checks.instance("cycles", cycles, Cycles))
    ranges, counts = bins.greatest[::-1], np.cumsum(bins.counts[::-1])
    shown = ranges > bins.largest / 1000
    return {"ranges": ranges[shown], "cycles": counts[shown]}


def curve_data(curve: SNCurve) -> dict[str, Any]:
    """The corners of the curve, which is straight between them on logarithmic axes."""
    corners = [1.0, *curve.knees, 1e15]
    if curve.cutoff:
        corners.append(float(curve.endurance(curve.cutoff)))
    cycles = np.unique(corners)
    return {"cycles": cycles, "ranges": curve.strength_at(cycles), "limit": curve.limit}
