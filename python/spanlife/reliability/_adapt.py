"""From a survey of the failure regions to a density worth sampling, in rounds."""

import math

import numpy as np

from spanlife._checks import Floats
from spanlife.reliability._clusters import Cloud
from spanlife.reliability._importance import at_design_points
from spanlife.reliability._probes import SPREADS
from spanlife.reliability._proposal import Gaussian, Proposal
from spanlife.reliability._selection import select
from spanlife.reliability._survey import Survey
from spanlife.reliability._tally import Tally

_CHAIN_WORTH = 0.2
"""What a point of a Markov chain is worth beside an independent one."""
_LEAST_ROUNDS, _MAX_ROUNDS = 2, 6
_GOOD, _FAIR = 3.0, 20.0
"""Relative variances of one draw at which no further round, or only a third, pays."""
_TOLERABLE, _PROGRESS = 50.0, 0.75
"""Below that variance, rounds end with one that fails to cut it to this share of the least."""
_LEAST_TO_FIT = 24
_FINE = 120


def adapt(survey: Survey) -> tuple[Proposal, Tally | None]:
    """The density to sample, and the last round's draws, which show how well it will do."""
    limit, draws = survey.limit, survey.draws
    (close, scouts), guard = _first_fits(survey), _guard(survey)
    first = Proposal.blend((close, 0.4), (scouts, 0.6))
    proposal, tally = Proposal.blend((first, 0.9), (guard, 0.1)), None
    history = _History(limit.dimension, limit.threads)
    for density, count, failed in survey.scatter:
        history.add(density, count, failed)
    surveyed = history.u.shape[1]
    size = max(survey.scale // 20, min(survey.scale // 10, 200))
    least = math.inf
    for done in range(1, _MAX_ROUNDS + 1):
        if limit.left - size < 0.4 * limit.budget:
            break
        tally = Tally(limit, draws, proposal)
        history.add(proposal, size, tally.add(size))
        variance = size * tally.measure().cov ** 2
        if history.u.shape[1] - surveyed >= _LEAST_TO_FIT:
            u, log_weights = history.u, history.log_weights
            best, broad = select(u, log_weights, first, draws.rng, limit.threads, variance > _FAIR)
            # The first fits keep a share whatever this one says: it cannot know what it has lost.
            proposal = Proposal.blend((best, 0.66), (broad, 0.14), (first, 0.1), (guard, 0.1))
        stalled = _PROGRESS * least < variance < _TOLERABLE
        if done >= _LEAST_ROUNDS and variance < _GOOD:
            break
        if done > _LEAST_ROUNDS and (variance < _FAIR or stalled):
            break
        least = min(least, variance)
    return proposal, tally


class _History:
    """Every failed point so far, weighted as a draw from all the densities together."""

    def __init__(self, dimension: int, threads: int) -> None:
        self.u: Floats = np.empty((dimension, 0))
        self.log_weights: Floats = np.empty(0)
        self._drawn: list[tuple[Proposal, float]] = []
        self._threads = threads

    def add(self, density: Proposal, count: int, failed: Floats) -> None:
        """Take in the points that failed among `count` drawn from `density`."""
        self._drawn.append((density, count))
        total = sum(count for _, count in self._drawn)
        newest = math.log(count) - density.log_weights(self.u, self._threads)
        old = -np.logaddexp(-self.log_weights, newest)
        new = Proposal.blend(*self._drawn).log_weights(failed, self._threads) - math.log(total)
        self.u, self.log_weights = np.hstack([self.u, failed]), np.append(old, new)


def _first_fits(survey: Survey) -> tuple[Proposal | None, Proposal]:
    """Close fits to the survey's clouds; and scouts, loose ones that cover all it found."""
    close = []
    scouts = [(at_design_points(survey.design), 1.0)] if survey.design else []
    for u in survey.clouds:
        cloud = Cloud(u, np.zeros(u.shape[1]), _CHAIN_WORTH)
        coarse = cloud.by_peaks()
        for count in (24, 12, 6, 3):
            coarse = coarse or cloud.clustered(count, survey.draws.rng)
        fine = cloud.clustered(_FINE, survey.draws.rng)
        whole = Proposal.blend((cloud.whole(), 1.0), (cloud.whole(one_scale=True), 1.0))
        rough = Proposal.blend((whole, 0.4), (coarse, 0.6), (cloud.tilted(), 0.3))
        close.append((Proposal.blend((rough, 0.6), (fine, 0.4)), 1.0))
        shifted = Proposal([Gaussian.around(u.mean(axis=1))])
        scouts += [(rough.loosened(), 0.9), (shifted, 0.1)]
    return Proposal.blend(*close) if close else None, Proposal.blend(*scouts)


def _guard(survey: Survey) -> Proposal:
    """The defensive part: the model itself bounds every weight, and wider laws meet surprises."""
    dimension = survey.limit.dimension
    common = survey.scatter[0][2].size > 0
    own, wide = Proposal.centred(dimension), Proposal.centred(dimension, SPREADS[:4])
    return Proposal.blend((own, 0.7 if common else 0.2), (wide, 0.3 if common else 0.8))
