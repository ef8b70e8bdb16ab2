"""Twins of the sampling kernels. Points are columns, with a row for each variable."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import logsumexp
from scipy.stats import multivariate_normal, norm

from spanlife._checks import Floats

Gaussian = tuple[Floats, Floats, Floats, Floats]
"""Mean, scale, orthonormal directions and the stretch along each."""


def by_conditioning(correlation: Floats, u: Floats) -> Floats:
    """Correlated standard normals, each from its mean and variance given those before it."""
    z = np.empty_like(u)
    for i in range(len(u)):
        slopes = np.linalg.solve(correlation[:i, :i], correlation[:i, i])
        z[i] = slopes @ z[:i] + math.sqrt(1 - slopes @ correlation[:i, i]) * u[i]
    return z


def transform(
    quantiles: Sequence[tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]],
    correlation: Floats,
    u: Floats,
) -> Floats:
    """The Nataf transform. Each variable is given by its quantiles from below and from above."""
    rows = zip(quantiles, by_conditioning(correlation, u), strict=True)
    return np.array([np.where(z < 0, ppf(norm.cdf(z)), isf(norm.sf(z))) for (ppf, isf), z in rows])


def log_ratios(parts: Sequence[Gaussian], shares: Floats, u: Floats) -> Floats:
    """ln(share q_k(u) / phi(u)) for each part of a mixture, from its full covariance."""
    rows = []
    for (mean, scale, directions, stretches), share in zip(parts, shares, strict=True):
        inner = np.eye(mean.size) + directions.T @ np.diag(stretches**2 - 1) @ directions
        density = multivariate_normal(mean, np.outer(scale, scale) * inner)
        rows.append(math.log(share) + density.logpdf(u.T) - norm.logpdf(u).sum(axis=0))
    return np.array(rows)


def log_weights(parts: Sequence[Gaussian], shares: Floats, u: Floats) -> Floats:
    """ln(phi(u) / q(u)) for the mixture q."""
    return np.asarray(-logsumexp(log_ratios(parts, shares, u), axis=0))
