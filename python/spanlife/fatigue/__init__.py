"""Fatigue: from cycles to damage."""

from spanlife.fatigue._curve import SNCurve
from spanlife.fatigue._damage import damage, damage_bounds
from spanlife.fatigue._equivalent import design_load_passages, equivalent_range

__all__ = ["SNCurve", "damage", "damage_bounds", "design_load_passages", "equivalent_range"]
