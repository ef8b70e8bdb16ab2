"""Twins of the cycle counters. A cycle is (range, mean, count)."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeAlias

Cycle: TypeAlias = tuple[float, float, float]


def turning_points(signal: Iterable[float]) -> list[float]:
    points: list[float] = []
    for value in signal:
        if len(points) >= 2 and min(points[-2], value) <= points[-1] <= max(points[-2], value):
            points.pop()
        if not points or value != points[-1]:
            points.append(value)
    return points


def _cycle(a: float, b: float, count: float) -> Cycle:
    return abs(a - b), (a + b) / 2, count


def _close(signal: Iterable[float]) -> tuple[list[Cycle], list[float]]:
    """Take out every range that lies within the two around it; return those and the rest."""
    cycles, rest = [], []
    for point in turning_points(signal):
        rest.append(point)
        while len(rest) >= 4:
            a, b, c, d = rest[-4:]
            if min(b, c) < min(a, d) or max(b, c) > max(a, d):
                break
            cycles.append(_cycle(b, c, 1.0))
            del rest[-3:-1]
    return cycles, rest


def rainflow(signal: Sequence[float], residue: str = "half") -> list[Cycle]:
    if residue == "repeat" and signal:
        # One period, from the highest point round to it again, leaves only its largest cycle.
        top = signal.index(max(signal))
        cycles, rest = _close([*signal[top:], *signal[: top + 1]])
        return cycles + [_cycle(a, b, 1.0) for a, b in pairwise(rest[:2])]
    cycles, rest = _close(signal)
    return cycles + [_cycle(a, b, 0.5) for a, b in pairwise(rest) if residue == "half"]


def range_pair(signal: Sequence[float]) -> list[Cycle]:
    cycles, points = [], turning_points(signal)
    for _ in ("forwards", "backwards"):
        rest: list[float] = []
        for point in points:
            rest.append(point)
            while len(rest) >= 3 and not min(rest[-3:-1]) < point < max(rest[-3:-1]):
                cycles.append(_cycle(rest[-3], rest[-2], 1.0))
                del rest[-3:-1]
        points = rest[::-1]
    return cycles + [_cycle(a, b, 0.5) for a, b in pairwise(points)]
