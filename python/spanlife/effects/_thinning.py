"""Leaving out knots that a straight line can do without."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from spanlife._checks import Floats, Ints


def _needed(x: Floats, rows: Floats, allowed: Floats) -> tuple[Ints, Floats]:
    """The knots to keep for all the lines in `rows` at once, and each line's largest error.

    Douglas and Peucker's method, with errors measured vertically. Every jump stays.
    """
    jumps = np.flatnonzero((rows[:, :-1, 1] != rows[:, 1:, 0]).any(axis=0)) + 1
    kept = [0, *jumps.tolist(), x.size - 1]
    stretches, errors = list(zip(kept, kept[1:], strict=False)), np.zeros(len(rows))  # noqa: RUF007
    while stretches:
        a, b = stretches.pop()
        start, end = rows[:, a, :1], rows[:, b - 1, 1:2]
        miss = np.abs(start + (end - start) * (x[a:b] - x[a]) / (x[b] - x[a]) - rows[:, a:b, 0])
        excess = (miss / allowed[:, None]).max(axis=0)
        if excess.max() > 1:
            split = a + int(excess.argmax())
            kept.append(split)
            stretches += [(a, split), (split, b)]
        else:
            errors = np.maximum(errors, miss.max(axis=1))
    return np.array(sorted(kept)), errors


def thin(effects: Sequence[dict[str, Any]], tolerance: float) -> list[float]:
    """Thin the engine's descriptions of effects in place; return each one's largest ordinate error.

    `tolerance` is a part of each effect's largest ordinate. Lines on one grid are thinned together,
    so that they still share their events. Curved lines have few knots, and are left alone.
    """
    grids: dict[tuple[float, ...], list[tuple[int, dict[str, Any], Floats]]] = defaultdict(list)
    heights, errors = np.full(len(effects), 1e-300), [0.0] * len(effects)
    for index, effect in enumerate(effects):
        for lane in effect["lanes"]:
            rows = np.array(lane["lines"])
            heights[index] = max(heights[index], np.abs(rows[..., :2]).max())
            if not rows[..., 2:].any():
                grids[tuple(lane["grid"]["x"])].append((index, lane, rows))
    for knots, members in grids.items():
        owners = [index for index, _, rows in members for _ in rows]
        x, stacked = np.array(knots), np.concatenate([rows for *_, rows in members])
        kept, misses = _needed(x, stacked, np.maximum(tolerance * heights[owners], 1e-300))
        for index, miss in zip(owners, misses.tolist(), strict=True):
            errors[index] = max(errors[index], miss)
        for _, lane, rows in members:
            thinned = rows[:, kept[:-1]]
            thinned[..., 1] = rows[:, kept[1:] - 1, 1]
            lane.update(grid=lane["grid"] | {"x": x[kept].tolist()}, lines=thinned.tolist())
    return errors
