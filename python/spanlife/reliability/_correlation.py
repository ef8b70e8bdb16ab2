"""From the correlation of some variables to the factor that correlates their normal images."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from spanlife import _checks, _core
from spanlife._checks import Floats
from spanlife.distributions import Distribution, Normal
from spanlife.errors import InputError

_MAX_TERMS = 1024
_ROUND_OFF = 1e-10


def as_matrix(label: str, given: Any, names: Sequence[str]) -> Floats:
    """A checked correlation matrix from {(name, name): value} or from a full matrix."""
    matrix = _from_pairs(label, given, names) if isinstance(given, Mapping) else None
    if matrix is None:
        if hasattr(given, "columns") and list(given.columns) != list(names):
            raise InputError(f"the columns of {label} must be {list(names)}, in that order")
        try:
            matrix = np.array(given, dtype=float)
        except (TypeError, ValueError):
            matrix = np.empty(0)
    if matrix.shape != (len(names), len(names)):
        raise InputError(
            f"{label} must be {{(name, name): value}} or a {len(names)} by {len(names)} matrix"
        )
    for wrong, rule in (
        (~(np.abs(matrix) <= 1 + _ROUND_OFF), "from -1 to 1"),
        (np.diag(np.abs(np.diag(matrix) - 1) > _ROUND_OFF), "1"),
        (np.abs(np.nan_to_num(matrix) - np.nan_to_num(matrix.T)) > _ROUND_OFF, "symmetric"),
    ):
        for i, j in np.argwhere(wrong):
            raise InputError(
                f"the {label} of {names[i]!r} and {names[j]!r} is {matrix[i, j]:g}; "
                f"it must be {rule}"
            )
    np.fill_diagonal(matrix, 1.0)
    return np.asarray(np.clip((matrix + matrix.T) / 2, -1, 1))


def _from_pairs(label: str, pairs: Mapping[Any, Any], names: Sequence[str]) -> Floats:
    place = {name: index for index, name in enumerate(names)}
    matrix, seen = np.eye(len(names)), set()
    for pair, given in pairs.items():
        if not (isinstance(pair, tuple) and len(pair) == 2):
            raise InputError(f"each key of {label} must be a pair of names, not {pair!r}")
        i, j = (place[n if n in place else _checks.choice("variable", n, names)] for n in pair)
        value = _checks.number(f"the {label} of {pair[0]!r} and {pair[1]!r}", given)
        if (j, i) in seen and value != matrix[i, j]:
            raise InputError(f"the {label} of {pair!r} is both {matrix[i, j]:g} and {value:g}")
        matrix[i, j] = matrix[j, i] = value
        seen.add((i, j))
    return matrix


class _Expansion(NamedTuple):
    """A standardised variable as a function of its normal image."""

    values: Floats
    """Its values on the grid, each times the root of the grid's weight."""
    terms: Floats
    """Its coefficients on the orthonormal Hermite polynomials, from degree 0."""


@cache
def _grid() -> tuple[Floats, Floats]:
    z = (np.arange(-(2**14), 2**14) + 0.5) / 2**10
    weights = np.exp(-z * z / 2)
    return z, np.sqrt(weights / weights.sum())


def _expand(name: str, law: Distribution) -> _Expansion:
    z, root = _grid()
    x = _core.law_at(law._spec, z)
    values = root * (x - np.sum(root * root * x))
    std = math.sqrt(np.sum(values * values))
    if not (math.isfinite(law.std) and abs(std - law.std) < 0.01 * law.std):
        raise InputError(
            f"the tail of {name!r}, {law!r}, is too heavy for a correlation to describe; "
            "give normal_correlation instead"
        )
    values /= std
    terms, rest, before, now = [0.0], 1.0, root, z * root
    while rest > 1e-13 and len(terms) < _MAX_TERMS:
        degree = len(terms)
        terms.append(float(np.sum(values * now)))
        rest -= terms[-1] ** 2
        before, now = now, (z * now - math.sqrt(degree) * before) / math.sqrt(degree + 1)
    return _Expansion(values, np.array(terms))


def _solve(a: _Expansion, b: _Expansion, target: float, pair: str) -> float:
    """The r at which Mehler's series, sum_k a_k b_k r^k, reaches the target."""
    from scipy.optimize import brentq

    low, high = np.sum(a.values * b.values[::-1]), np.sum(a.values * b.values)
    if not low - 1e-9 <= target <= high + 1e-9:
        raise InputError(
            f"{pair} cannot have a correlation of {target:g}: with those laws it lies between "
            f"{low:.4g}, when one falls as the other rises, and {high:.4g}, when they rise together"
        )
    if not low + 1e-9 < target < high - 1e-9:
        return math.copysign(1, target)
    size = min(a.terms.size, b.terms.size)
    series = np.append(a.terms[:size] * b.terms[:size], np.zeros(size % 2))
    # Two more terms, one even and one odd, stand for the rest and make both ends exact.
    under, over = low - polyval(-1.0, series), high - polyval(1.0, series)
    series = np.append(series, [(over + under) / 2, (over - under) / 2])
    return float(brentq(lambda r: polyval(r, series) - target, -1, 1, xtol=1e-14))


def to_normal_space(laws: Mapping[str, Distribution], correlation: Floats) -> Floats:
    """The correlation of the normal images that gives the variables `correlation` (Nataf)."""
    names, result = list(laws), correlation.copy()
    expansions: dict[Distribution, _Expansion] = {}
    solved: dict[tuple[Distribution, Distribution, float], float] = {}
    for i, j in np.argwhere(np.triu(correlation, 1)):
        a, b = laws[names[i]], laws[names[j]]
        if isinstance(a, Normal) and isinstance(b, Normal):
            continue
        key = (a, b, float(correlation[i, j]))
        if key not in solved:
            for name in (names[i], names[j]):
                if laws[name] not in expansions:
                    expansions[laws[name]] = _expand(name, laws[name])
            pair = f"{names[i]!r}, {a!r}, and {names[j]!r}, {b!r},"
            solved[key] = _solve(expansions[a], expansions[b], key[2], pair)
        # Rounded, so that the last bits of NumPy's exp cannot reach the samples.
        result[i, j] = result[j, i] = round(solved[key], 12)
    return result


def factorise(matrix: Floats, names: Sequence[str], advice: str) -> Floats:
    """The Cholesky factor, with a zero column for a variable that earlier ones fix.

    LAPACK refuses such matrices, and rounds differently from one processor to the next.
    """
    factor = np.eye(len(matrix))
    linked = np.flatnonzero(np.count_nonzero(matrix, axis=0) > 1)
    part = matrix[np.ix_(linked, linked)]
    lower = np.zeros_like(part)
    for j in range(linked.size):
        rest = part[j:, j] - np.sum(lower[j:, :j] * lower[j, :j], axis=1)
        if rest[0] > _ROUND_OFF:
            lower[j:, j] = rest / math.sqrt(rest[0])
        elif rest[0] < -10 * _ROUND_OFF or np.abs(rest).max() > 2 * math.sqrt(_ROUND_OFF):
            values, vectors = np.linalg.eigh(part)
            worst = np.sort(linked[np.argsort(-np.abs(vectors[:, 0]))[:3]])
            raise InputError(
                f"the correlations cannot all hold at once{advice}: the matrix is not positive "
                f"semi-definite (least eigenvalue {values[0]:.3g}). Look first at those among "
                + ", ".join(repr(names[k]) for k in worst)
            )
    factor[np.ix_(linked, linked)] = lower
    return factor
