"""Warnings about doubtful extremes."""

import sys
import warnings

from spanlife.errors import SpanlifeWarning


class ExtrapolationWarning(SpanlifeWarning):
    """A level or a probability is extrapolated from too little."""


class FitWarning(SpanlifeWarning):
    """A law does not describe the values that it was fitted to."""


class SamplingWarning(SpanlifeWarning):
    """Too few sampled jams reached a level to tell its probability."""


def warn(category: type[SpanlifeWarning], message: str) -> None:
    """Warn at the caller's own line."""
    depth = 1
    while sys._getframe(depth).f_globals.get("__package__") == __package__:
        depth += 1
    warnings.warn(message, category, stacklevel=depth + 1)
