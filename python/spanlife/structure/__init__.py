"""Influence lines, and the beams that give them."""

from spanlife.structure._beam import Beam
from spanlife.structure._line import InfluenceLine
from spanlife.structure._surface import InfluenceSurface, OffSurfaceWarning

__all__ = ["Beam", "InfluenceLine", "InfluenceSurface", "OffSurfaceWarning"]
