"""The traffic of the source papers. Each says which of its inputs are stand-ins."""

from spanlife.presets._miki import miki
from spanlife.presets._nishimura import nishimura_weight

__all__ = ["miki", "nishimura_weight"]
