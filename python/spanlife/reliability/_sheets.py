"""Finding thin sheets of failure, along which Markov chains can hardly move.

Chains that go down through the levels of g end on a few sheets and lose the others. Points of a
higher level still lie beside all of them, and Newton's steps carry each to its own.
"""

import numpy as np

from spanlife._checks import Floats
from spanlife.reliability._limit_state import LimitState
from spanlife.reliability._proposal import Gaussian, Proposal

_MOST, _FIRST = 160, 16
"""Points to follow: in all, and to learn whether there are sheets."""
_STEPS, _DIFFERENCE, _LONGEST_STEP = 4, 1e-7, 1.0
_DEPTHS = 1e-7 * 3.0 ** np.arange(13)
_EXTENTS = (0.04, 0.2, 1.0)
"""How far a sheet may be taken as flat is not known, so each is given all of these."""


def find_sheets(limit: LimitState, starts: Floats, allowance: int) -> Proposal | None:
    """Flat densities that touch the sheets beside the points `starts`; None if there are none."""
    cost = _STEPS * (len(starts) + 1) + _DEPTHS.size
    starts = starts[:, : min(allowance // cost, _MOST)]
    if starts.shape[1] <= _FIRST or not (parts := _touching(limit, starts[:, :_FIRST])):
        return None
    return Proposal(parts + _touching(limit, starts[:, _FIRST:]))


def _touching(limit: LimitState, u: Floats) -> list[Gaussian]:
    dimension = len(u)
    for _ in range(_STEPS):
        inward, distance = _newton(limit, u)
        u = u + inward * distance
    probes = u[:, None] + inward[:, None] * _DEPTHS[:, None]
    failed = limit(probes.reshape(dimension, -1)).reshape(_DEPTHS.size, -1) <= 0
    parts = []
    for point in np.flatnonzero(failed.any(axis=0) & ~failed[-1] & inward.any(axis=0)):
        # The far side lies between this depth and three times it.
        depth, normal = _DEPTHS[failed[:, point]].max(), inward[:, point]
        centre, across = u[:, point] + depth * normal, np.ascontiguousarray(normal[None])
        parts += [
            Gaussian(centre, np.full(dimension, extent), across, np.array([depth / extent]))
            for extent in _EXTENTS
        ]
    return parts


def _newton(limit: LimitState, u: Floats) -> tuple[Floats, Floats]:
    """Unit vectors down which g falls, zero where it is flat, and the distances to g = 0."""
    dimension = len(u)
    beside = u[:, None] + _DIFFERENCE * np.eye(dimension, dimension + 1, 1)[:, :, None]
    values = limit(beside.reshape(dimension, -1)).reshape(dimension + 1, -1).clip(-1e300)
    values /= np.maximum(np.abs(values).max(axis=0), 1e-300)
    fall = (values[0] - values[1:]) / _DIFFERENCE
    slope = np.linalg.norm(fall, axis=0)
    slope[slope == 0] = np.inf
    return fall / slope, np.clip(values[0] / slope, -_LONGEST_STEP, _LONGEST_STEP)
