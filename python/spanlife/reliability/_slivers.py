"""Covering thin failure regions, of which a fit sees only the stretches that its points hit.

The stretches that it has missed leave no trace in the weights, so the estimate would be too low and
look precise. Both densities here reach them without being fitted to failed points there.
"""

import numpy as np

from spanlife.reliability._clusters import Cloud
from spanlife.reliability._proposal import Gaussian, Proposal

MAX_DIMENSION = 20
"""Thin regions get no special treatment in more variables."""
_THIN, _SLENDER = 0.05, 3.0
"""A sliver's greatest width, and the least ratio of its length to its width."""
_FACTORS = (4, 16, 64, 256)
_LONGEST = 1.3
"""A little more than the model's own standard deviation."""
_ENOUGH = 4.0
"""A factor that makes a part this long in every long direction adds nothing to the one before."""
_CLUSTER_COUNTS = (8, 48)


def lengthened(mixture: Proposal) -> Proposal | None:
    """The slivers among its parts, each at several greater lengths; None if it has none."""
    parts = [
        longer
        for part in mixture.parts
        if isinstance(part, Gaussian) and part.mean.size <= MAX_DIMENSION
        for longer in _longer(part)
    ]
    return Proposal(parts) if parts else None


def _longer(part: Gaussian) -> list[Gaussian]:
    axes, spreads, _ = np.linalg.svd(part.place(np.eye(part.mean.size)) - part.mean[:, None])
    long = spreads > _SLENDER * spreads[-1]
    if spreads[-1] > _THIN or not long.any():
        return []
    turned = Gaussian(part.mean, np.ones(spreads.size), np.ascontiguousarray(axes.T), spreads)
    return [
        turned._replace(stretches=np.maximum(spreads, long * np.minimum(k * spreads, _LONGEST)))
        for k in _FACTORS
        if k * spreads[long].min() < _ENOUGH
    ]


def surrounding(levels: list[Cloud], rng: np.random.Generator) -> Proposal | None:
    """Fits to the points at levels of g above failure, which line the whole of a thin region."""
    fits = [fit for cloud in levels for n in _CLUSTER_COUNTS if (fit := cloud.clustered(n, rng))]
    return Proposal.blend(*((fit, 1.0) for fit in fits)).widened() if fits else None
