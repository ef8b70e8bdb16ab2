"""The twin of `Traffic.generate`."""

from spanlife.reference.traffic import SECOND, Spec, Vehicle, flowing_lane
from spanlife.reference.traffic_queues import jammed_lane, lane_with_jams
from spanlife.reference.traffic_site import site_lane

_TWINS = {"flow": flowing_lane, "jammed": jammed_lane, "jams": lane_with_jams, "site": site_lane}


def generate(model: Spec) -> list[list[Vehicle]]:
    """For each lane, the vehicles that enter within the model's duration."""
    return [
        [v for v in _TWINS[kind](model, slot, spec) if 0 <= v.tick / SECOND < model["duration"]]
        for slot, lane in enumerate(model["lanes"])
        for kind, spec in lane.items()
    ]
