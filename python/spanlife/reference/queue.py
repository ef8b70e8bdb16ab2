"""Twin of the kernel that stands a queue on a line."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple


class Vehicle(NamedTuple):
    gap: float
    """Between it and its neighbour on the anchor's side."""
    length: float
    behind: Sequence[float]
    """Each axle's distance behind the front bumper."""
    loads: Sequence[float]


def effect(
    line: Callable[[float], float],
    direction: int,
    anchor: Vehicle,
    x: float,
    axle: int,
    ahead: Iterable[Vehicle],
    following: Iterable[Vehicle],
) -> float:
    """The effect of a queue, listed outwards from an anchor whose `axle` (from 0) is at `x`."""
    fronts = [(anchor.behind[axle], anchor)]
    front = anchor.behind[axle]
    rear = front - anchor.length
    for vehicle in ahead:
        front += vehicle.gap + vehicle.length
        fronts.append((front, vehicle))
    for vehicle in following:
        fronts.append((rear - vehicle.gap, vehicle))
        rear -= vehicle.gap + vehicle.length
    return sum(
        load * line(x + direction * (front - behind))
        for front, vehicle in fronts
        for behind, load in zip(vehicle.behind, vehicle.loads, strict=True)
    )
