"""Deflected shapes of a beam, which by Müller-Breslau's principle are its influence lines.

In each span the shape is a cubic, plus terms that begin at a point: a kink at each hinge, and the
unit kink, jump or load that stands for the effect. No element is ever cut short, so a section
close to a support costs no accuracy.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanlife._checks import Floats
from spanlife.structure._pieces import CLOSEST, Pieces

_HELD = {"pinned": (0, 2), "fixed": (0, 1), "free": (2, 3)}
"""The derivatives of the shape that each kind of end holds at zero."""


class Term(NamedTuple):
    """(s - `begins`)^`power` from `begins` on, where s runs along one span."""

    span: int
    begins: float
    power: int


class Shapes:
    """The equations of a beam's shape. The unknowns are the sizes of its terms."""

    def __init__(
        self,
        spans: Floats,
        stiffness: Floats,
        ends: Sequence[str],
        hinges: Sequence[tuple[int, float]],
    ) -> None:
        self._spans, self._ends, self._hinges = spans, ends, hinges
        self._stiffness = stiffness / stiffness.max()
        self._nodes = np.append(0, np.cumsum(spans))
        self._cubics = [Term(span, 0.0, power) for span in range(spans.size) for power in range(4)]
        self._terms = self._cubics + [Term(span, at, 1) for span, at in hinges]
        matrix = self._equations(self._terms, len(self._cubics))
        # Scale each unknown and each equation to a size of one.
        self._columns = np.array([spans[term.span] ** -term.power for term in self._terms])
        self._rows = 1 / np.abs(matrix * self._columns).max(axis=1)
        self._matrix = matrix * self._columns * self._rows[:, None]

    def is_mechanism(self) -> bool:
        sizes = np.linalg.svd(self._matrix, compute_uv=False)
        return bool(sizes[-1] < 1e-12 * sizes[0])

    @staticmethod
    def _derivative(terms: Sequence[Term], order: int, span: int, s: float) -> Floats:
        return np.array(
            [
                math.perm(t.power, order) * (s - t.begins) ** (t.power - order)
                if t.span == span and t.power >= order and s >= t.begins
                else 0.0
                for t in terms
            ]
        )

    def _equations(self, terms: Sequence[Term], cubics: int) -> Floats:
        """A row for each condition: first those of the nodes in order, then of the hinges."""

        def left(order: int, span: int) -> Floats:
            # A term that begins on a support lies just inside its span.
            return self._derivative(terms, order, span, 0.0) * (np.arange(len(terms)) < cubics)

        def right(order: int, span: int) -> Floats:
            return self._derivative(terms, order, span, self._spans[span])

        ei, last = self._stiffness, self._spans.size - 1
        rows = [left(order, 0) for order in _HELD[self._ends[0]]]
        for i in range(last):
            rows += [right(0, i), left(0, i + 1), right(1, i) - left(1, i + 1)]
            rows.append(ei[i] * right(2, i) - ei[i + 1] * left(2, i + 1))
        rows += [right(order, last) for order in _HELD[self._ends[1]]]
        return np.array(rows + [self._derivative(terms, 2, *hinge) for hinge in self._hinges])

    def with_term(self, term: Term, size: float) -> Pieces:
        """The shape when `term` is imposed with this size."""
        return self._solve(-size * self._equations([term], 0)[:, 0], {term: size})

    def with_settlement(self, node: int) -> Pieces:
        """The shape when the support at `node`, from 0, moves down by one."""
        wanted = np.zeros(len(self._terms))
        if node == 0:
            wanted[0] = 1
        else:
            wanted[4 * node - 2] = 1
            wanted[4 * node - 1] = node < self._spans.size
        return self._solve(wanted, {})

    def _solve(self, wanted: Floats, imposed: dict[Term, float]) -> Pieces:
        solved = np.linalg.solve(self._matrix, wanted * self._rows) * self._columns
        terms, sizes = [*self._terms, *imposed], np.append(solved, list(imposed.values()))
        knots, rows = [], []
        for span, length in enumerate(self._spans):
            cuts = sorted({t.begins for t in terms if t.span == span} | {float(length)})
            for a, b in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
                if b - a > CLOSEST * self._nodes[-1]:
                    begun = sizes * [t.begins <= a for t in terms]
                    knots.append(self._nodes[span] + a)
                    rows.append(
                        [
                            self._derivative(terms, k, span, s) @ begun
                            for k in (0, 2)
                            for s in (a, b)
                        ]
                    )
        scale = max(
            (abs(v) * self._spans[t.span] ** t.power for t, v in imposed.items()), default=1
        )
        return _cleaned(Pieces(np.array([0.0, *knots[1:], self._nodes[-1]]), np.array(rows)), scale)


def _cleaned(pieces: Pieces, scale: float) -> Pieces:
    """Take out round-off, so that straight pieces are straight and only true jumps jump."""
    knots, rows = pieces
    noise = 1e-13 * scale
    rows[:, :2][np.abs(rows[:, :2]) < noise] = 0
    rows[:, 2:][np.abs(rows[:, 2:]) * np.diff(knots)[:, None] ** 2 < 100 * noise] = 0
    joined = np.abs(rows[1:, 0] - rows[:-1, 1]) < 1e-6 * scale
    rows[:-1, 1] = np.where(joined, rows[1:, 0], rows[:-1, 1])
    return pieces
