"""Warnings that point at the caller's line, however deep in the package they arise."""

import inspect
import warnings

from spanlife.errors import SpanlifeWarning


def warn(warning: SpanlifeWarning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("spanlife."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
