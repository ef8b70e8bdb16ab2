"""The failed points of several samples, each from a density of its own."""

import math

import numpy as np

from spanlife._checks import Floats
from spanlife.reliability._proposal import Proposal


class History:
    """Every failed point so far, weighted as a draw from all the densities together."""

    def __init__(self, dimension: int, threads: int) -> None:
        self.u: Floats = np.empty((dimension, 0))
        self.log_weights: Floats = np.empty(0)
        self._drawn: list[tuple[Proposal, float]] = []
        self.threads = threads

    def add(self, density: Proposal, count: int, failed: Floats) -> None:
        """Take in the points that failed among `count` drawn from `density`."""
        self._drawn.append((density, count))
        total = sum(count for _, count in self._drawn)
        newest = math.log(count) - density.log_weights(self.u, self.threads)
        old = -np.logaddexp(-self.log_weights, newest)
        new = Proposal.blend(*self._drawn).log_weights(failed, self.threads) - math.log(total)
        self.u, self.log_weights = np.hstack([self.u, failed]), np.append(old, new)
