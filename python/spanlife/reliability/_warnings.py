"""Warnings about doubtful probabilities."""

import sys
import warnings
from types import FrameType

from spanlife.errors import SpanlifeWarning


class ConvergenceWarning(SpanlifeWarning):
    """A search for design points did not finish, or an expansion about them does not hold."""


class NoFailureWarning(SpanlifeWarning):
    """No point failed, or every point did, so the probability is only bounded."""


class PrecisionWarning(SpanlifeWarning):
    """A sampler missed its target error, or has too little to tell its error from."""


class DisagreementWarning(SpanlifeWarning):
    """Two methods differ by more than their errors allow."""


def warn(category: type[SpanlifeWarning], message: str) -> None:
    """Warn at the line that called into this package, however deep we are."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
