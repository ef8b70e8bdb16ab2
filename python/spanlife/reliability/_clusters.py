"""Candidate mixtures for a cloud of failed points: the cloud cut up in several ways."""

from collections.abc import Iterator

import numpy as np

from spanlife._checks import Floats, Ints
from spanlife.reliability._fit import effective, fit, noise_band, trimmed
from spanlife.reliability._proposal import Proposal

_COUNTS = (3, 8, 24)
_POINTS_PER_CLUSTER = 6
_LLOYD_STEPS = 6
_STANDS_OUT = 3.0


def candidates(
    u: Floats, log_weights: Floats, rng: np.random.Generator, worth: float = 1.0
) -> Proposal:
    """A Gaussian for each cluster of each way of cutting, the ways sharing equally.

    A cluster's share goes as the root of its weight, which favours those that are barely known.
    """
    weights, full = trimmed(log_weights), np.exp(log_weights - log_weights.max())
    blocks = []
    for labels in _cuts(u, weights, worth, rng):
        masses = np.bincount(labels, full)
        members = [np.flatnonzero(labels == label) for label in np.flatnonzero(masses > 1e-12)]
        parts = [fit(u[:, chosen], weights[chosen], worth) for chosen in members]
        blocks.append((Proposal(parts, np.sqrt(masses[masses > 1e-12])), 1.0))
    return Proposal.blend(*blocks)


def _cuts(u: Floats, weights: Floats, worth: float, rng: np.random.Generator) -> Iterator[Ints]:
    dimension, size = u.shape
    count = worth * effective(weights)
    yield np.zeros(size, dtype=np.int64)
    view = _telling_view(u, weights, count)
    for clusters in _COUNTS:
        if len(view) and count >= clusters * _POINTS_PER_CLUSTER:
            yield _k_means(view, weights, clusters, rng)
    if dimension > 3:
        # Heavy tails and many like members fail by one variable at a time: more regions than
        # k-means could find, but each is known by its largest coordinate.
        largest = np.argmax(np.abs(u), axis=0)
        peak = u[largest, np.arange(size)]
        if np.average(np.abs(peak) > _STANDS_OUT, weights=weights) > 0.7:
            yield 2 * largest + (peak > 0)


def _telling_view(u: Floats, weights: Floats, count: float) -> Floats:
    """The points along the directions in which they differ from the model's own."""
    if len(u) <= 3:
        return u
    values, vectors = np.linalg.eigh((u * (weights / weights.sum())) @ u.T)
    low, high = noise_band(len(u), max(count, 1.0))
    return np.asarray(vectors[:, (values > high) | ((values < low) & (low > 0))].T @ u)


def spread_out(u: Floats, weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Up to `count` points, each drawn by its weight and squared distance from those before."""
    chosen: list[int] = []
    squares, odds = np.sum(u * u, axis=0), weights
    gaps = np.full(weights.size, np.inf)
    while len(chosen) < count and (total := np.cumsum(odds))[-1] > 0:
        chosen.append(int(np.searchsorted(total, (1 - rng.random()) * total[-1])))
        gaps = np.minimum(gaps, squares + squares[chosen[-1]] - 2 * u[:, chosen[-1]] @ u)
        odds = weights * np.where(gaps > 1e-12, gaps, 0)
    return np.array(chosen, dtype=np.int64)


def _k_means(u: Floats, weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    centres = u[:, spread_out(u, weights, count, rng)]
    weighted = (u * weights).T
    for _ in range(_LLOYD_STEPS):
        labels = np.argmax(u.T @ centres - np.sum(centres**2, axis=0) / 2, axis=1)
        members = (labels == np.arange(centres.shape[1])[:, None]).astype(float)
        masses = members @ weights
        centres = (members @ weighted)[masses > 0].T / masses[masses > 0]
    return np.asarray(labels)
