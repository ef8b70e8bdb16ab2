"""What readers and writers warn of."""

from spanlife.errors import SpanlifeWarning


class AssumptionWarning(SpanlifeWarning):
    """The file leaves something unsaid. The message tells what was taken, and the option."""


class GapWarning(SpanlifeWarning):
    """The time stamps of a signal show that samples are missing."""
