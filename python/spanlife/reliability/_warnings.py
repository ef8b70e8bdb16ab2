"""Warnings about doubtful probabilities."""

from spanlife.errors import SpanlifeWarning


class ConvergenceWarning(SpanlifeWarning):
    """A search for design points did not finish, or an expansion about them does not hold."""


class NoFailureWarning(SpanlifeWarning):
    """No point failed, or every point did, so the probability is only bounded."""


class PrecisionWarning(SpanlifeWarning):
    """A sampler missed its target error, or has too little to tell its error from."""


class DisagreementWarning(SpanlifeWarning):
    """Two methods differ by more than their errors allow."""
