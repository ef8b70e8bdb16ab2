"""The traffic of the source papers. Each says which of its inputs are stand-ins."""

from spanlife.presets._miki import miki

__all__ = ["miki"]
