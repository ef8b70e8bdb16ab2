"""From a survey of the failure regions to a density worth sampling, in rounds."""

import numpy as np

from spanlife._checks import Floats
from spanlife.reliability._clusters import candidates
from spanlife.reliability._fit import trimmed
from spanlife.reliability._importance import at_design_points
from spanlife.reliability._probes import SPREADS
from spanlife.reliability._proposal import Gaussian, Proposal
from spanlife.reliability._survey import Survey
from spanlife.reliability._tally import Tally

_CHAIN_WORTH = 0.2
"""What a point of a Markov chain is worth beside an independent one."""
_LEAST_ROUNDS, _MAX_ROUNDS = 2, 6
_GOOD, _FAIR = 2.0, 15.0
"""Relative variances of one draw at which no further round, or only a third, pays."""
_LEAST_TO_FIT = 24


def adapt(survey: Survey) -> tuple[Proposal, Tally | None]:
    """The density to sample, and the last round's draws, which show how well it will do."""
    limit, draws = survey.limit, survey.draws
    scouts, guard = _scouts(survey), _guard(survey)
    proposal, tally = Proposal.blend((scouts, 0.9), (guard, 0.1)), None
    history = list(survey.scatter)
    size = max(survey.scale // 20, min(survey.scale // 10, 200))
    for done in range(1, _MAX_ROUNDS + 1):
        if limit.left - size < 0.4 * limit.budget:
            break
        tally = Tally(limit, draws, proposal)
        history.append((proposal, size, tally.add(size)))
        # Every failed point so far, weighted as a draw from all the densities together.
        u = np.hstack([failed for _, _, failed in history])
        if u.shape[1] >= _LEAST_TO_FIT:
            pooled = Proposal.blend(*((density, count) for density, count, _ in history))
            best, broad = _cross_fit(survey, u, pooled.log_weights(u, limit.threads), scouts)
            proposal = Proposal.blend((best, 0.68), (broad, 0.15), (scouts, 0.07), (guard, 0.1))
        variance = size * tally.measure().cov ** 2
        if done >= _LEAST_ROUNDS and variance < (_GOOD if done == _LEAST_ROUNDS else _FAIR):
            break
    return proposal, tally


def _loosened(proposal: Proposal) -> Proposal:
    return Proposal([part.loosened() for part in proposal.parts], proposal.shares)


def _scouts(survey: Survey) -> Proposal:
    """A first density, with an equal share for each way in which the regions were found."""
    blocks = [(at_design_points(survey.design), 1.0)] if survey.design else []
    for cloud in survey.clouds:
        fitted = candidates(cloud, np.zeros(cloud.shape[1]), survey.draws.rng, _CHAIN_WORTH)
        shifted = Proposal([Gaussian.around(cloud.mean(axis=1))])
        blocks += [(fitted, 0.45), (_loosened(fitted), 0.45), (shifted, 0.1)]
    return Proposal.blend(*blocks)


def _guard(survey: Survey) -> Proposal:
    """The defensive part: the model itself bounds every weight, and wider laws meet surprises."""
    dimension = survey.limit.dimension
    common = survey.scatter[0][2].size > 0
    own, wide = Proposal.centred(dimension), Proposal.centred(dimension, SPREADS[:4])
    return Proposal.blend((own, 0.7 if common else 0.2), (wide, 0.3 if common else 0.8))


def _cross_fit(
    survey: Survey, u: Floats, log_weights: Floats, scouts: Proposal
) -> tuple[Proposal, Proposal]:
    """The mixture that fits best, and a broad one that leaves out no cluster.

    Candidates fitted to one half of the points earn their shares on the other half, so that one
    which follows noise earns none.
    """
    rng, threads = survey.draws.rng, survey.limit.threads
    # Points of small weight are thinned, and those kept stand for the rest.
    chance = trimmed(log_weights)
    most = 4000 + 80 * len(u)
    if chance.size > most:
        chance *= most / chance.sum()
    else:
        chance *= 1e3
    kept = rng.permutation(np.flatnonzero(rng.random(chance.size) < chance))
    log_weights = log_weights[kept] - np.log(np.minimum(chance[kept], 1))
    halves = [(u[:, kept[side::2]], log_weights[side::2]) for side in range(2)]
    best, broad = [], []
    for fitting, testing in (halves, halves[::-1]):
        fitted = candidates(*fitting, rng)
        broad.append((_loosened(fitted), 1.0))
        offered = Proposal.blend((fitted, 0.6), (broad[-1][0], 0.2), (scouts, 0.2))
        best.append((_reweighted(offered, *testing, threads), 1.0))
    return Proposal.blend(*best), Proposal.blend(*broad)


def _reweighted(offered: Proposal, u: Floats, log_weights: Floats, threads: int) -> Proposal:
    """The same parts with the shares that make the points most likely, by EM."""
    logs, weights = offered.log_ratios(u, threads), trimmed(log_weights)
    densities = np.exp(np.maximum(logs - logs.max(axis=0), -60), dtype=np.float32)
    weights = (weights / weights.sum()).astype(np.float32)
    gains = np.ones(len(logs), dtype=np.float32)
    for _ in range(20):
        shares = gains * (densities @ (weights / (gains @ densities)))
        gains = np.maximum(shares / offered.shares, 1e-9).astype(np.float32)
    return Proposal(offered.parts, np.where(shares > 0.05 / shares.size, shares, 0))
