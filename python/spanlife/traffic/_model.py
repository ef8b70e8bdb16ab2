"""A traffic model."""

from collections.abc import Iterable
from typing import Any

from spanlife import _checks, _core
from spanlife._frozen import Frozen
from spanlife.errors import InputError, LimitError
from spanlife.traffic import _columns
from spanlife.traffic._class import VehicleClass
from spanlife.traffic._lane import Lane
from spanlife.traffic._vehicles import Vehicles
from spanlife.units import HOUR, YEAR

MAX_DURATION = 4000 * YEAR
"""Up to here a double holds every generated entry time exactly."""
MAX_GENERATED_AXLES = 50_000_000
"""About 3 GB of vehicles."""


def checked_duration(duration: object) -> float:
    seconds = _checks.positive("duration", duration)
    if seconds > MAX_DURATION:
        raise LimitError(
            f"a duration of {seconds / YEAR:,.0f} years is over the limit of "
            f"{MAX_DURATION / YEAR:,.0f}; durations and times are in seconds"
        )
    return seconds


class Traffic(Frozen):
    """Independent lanes of traffic, numbered from 1 in the order given."""

    lanes: tuple[Lane, ...]
    classes: tuple[VehicleClass, ...]
    class_names: tuple[str, ...]

    def __init__(self, lanes: Iterable[Lane] | Lane) -> None:
        listed = lanes if isinstance(lanes, Iterable) else [lanes]
        checked = tuple(_checks.instance("each of lanes", lane, Lane) for lane in listed)
        if not 1 <= len(checked) <= _columns.MAX_LANES:
            raise InputError(f"traffic needs 1 to {_columns.MAX_LANES} lanes, not {len(checked)}")
        classes = tuple(dict.fromkeys(kind for lane in checked for kind in lane.mix))
        names = tuple(dict.fromkeys(kind.name for kind in classes))
        if len(names) > _columns.MAX_CLASSES:
            raise LimitError(f"{len(names)} classes are over the limit of {_columns.MAX_CLASSES}")
        self._set(lanes=checked, classes=classes, class_names=names)

    def generate(self, duration: float, *, seed: int | None = None) -> Vehicles:
        """The vehicles that enter in `duration` seconds, in order of time.

        With the same seed, a longer duration begins with the same vehicles.
        """
        duration = checked_duration(duration)
        axles = sum(
            lane.flow * share * len(kind.axle_shares) * duration / HOUR
            for lane in self.lanes
            for kind, share in lane.mix.items()
        )
        if axles > MAX_GENERATED_AXLES:
            raise LimitError(
                f"about {axles:,.0f} axles are too many to hold in memory (the limit is "
                f"{MAX_GENERATED_AXLES:,}); use simulate, which takes any duration"
            )
        columns = _core.generate(self._spec(duration, _checks.seed(seed)))
        return Vehicles._from_rust(columns, self.class_names, duration)

    def _spec(self, duration: float, seed: int) -> dict[str, Any]:
        """The description that Rust's `Model` is built from."""
        return {
            "classes": [kind._spec(self.class_names.index(kind.name)) for kind in self.classes],
            "lanes": [lane._spec(self.classes) for lane in self.lanes],
            "seed": seed,
            "duration": duration,
        }

    def __repr__(self) -> str:
        return f"Traffic({list(self.lanes)})"
