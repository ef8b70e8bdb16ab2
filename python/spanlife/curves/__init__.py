"""The S-N curves of design codes."""

from spanlife.curves._eurocode import eurocode
from spanlife.curves._jssc import jssc

__all__ = ["eurocode", "jssc"]
