"""A lane that follows the pattern of a record."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spanlife._checks import Ints
from spanlife.traffic._base import AnyLane, Place
from spanlife.traffic._class import VehicleClass
from spanlife.traffic._cycle import TICKS, Rings
from spanlife.traffic._resampled import bodies
from spanlife.traffic._vehicles import Vehicles

STRETCH = 300
"""Seconds copied at a time: long beside a crossing, so that seams part few vehicles."""
MIN_GAP = 1.5


def _beside(vehicles: Vehicles) -> Any:
    """Which of one lane's vehicles, in order of time, are within the minimum gap of one ahead."""
    (length, overhang), time = bodies(vehicles), vehicles.time - vehicles.start
    clear = np.maximum.accumulate(time + (length - overhang + MIN_GAP) / vehicles.speed)
    return np.append(False, (time - overhang / vehicles.speed)[1:] < clear[:-1])


class SiteLane(AnyLane):
    """One lane of a site, as `Traffic.from_vehicles` makes it.

    The lanes of one site keep in step in any `Traffic` that holds them. `direction` is that of
    most of its vehicles.
    """

    _edges: Ints
    """The same array in every lane of a site, which is how they know one another."""
    _places: dict[str, Any]

    def __init__(
        self, vehicles: Vehicles, rings: Rings, classes: Sequence[VehicleClass], codes: Ints
    ) -> None:
        """The vehicles are in order of time, and `codes` gives the class of each."""
        order = np.argsort(rings.at, kind="stable")
        # What each vehicle adds to the mean flow, in which every hour counts alike.
        flows = 1 / rings.seen[rings.hour] / rings.seen.size
        shares = np.bincount(codes, flows) / flows.sum()
        places = {
            "at": rings.at,
            "class": codes,
            "speed": vehicles.speed,
            "reversed": vehicles.direction < 0,
            "lateral": vehicles.lateral,
            "beside": _beside(vehicles),
        }
        self._set(
            _mix=tuple(zip(classes, shares.tolist(), strict=True)),
            flow=float(flows.sum()),
            speed=float(np.average(vehicles.speed, weights=flows)),
            direction=1 if vehicles.direction.sum() >= 0 else -1,
            _edges=rings.edges,
            _places={name: column[order] for name, column in places.items()},
        )

    def _leader(self, earlier: Sequence[AnyLane]) -> int:
        """The first lane of its site. A lane that is listed again starts a site of its own."""
        for slot, lane in enumerate(earlier):
            same_site = isinstance(lane, SiteLane) and lane._edges is self._edges
            if same_site and earlier[:slot].count(lane) == earlier.count(self):
                return slot
        return len(earlier)

    def _spec(self, place: Place) -> dict[str, Any]:
        codes = np.array([place.classes[kind] for kind in self.mix])
        places = self._places | {"class": codes[self._places["class"]]}
        site = {
            "leader": self._leader(place.earlier),
            "stretch": STRETCH * TICKS,
            "edges": self._edges.tolist(),
            "min_gap": MIN_GAP,
        }
        return {"site": site | {name: column.tolist() for name, column in places.items()}}

    def __repr__(self) -> str:
        cycle = {1: "no", 24: "a daily", 168: "a weekly"}[self._edges.size - 1]
        return (
            f"SiteLane({self._places['at'].size:,} vehicles, {cycle} cycle, flow={self.flow:.4g}, "
            f"speed={self.speed:.4g}, direction={self.direction})"
        )
