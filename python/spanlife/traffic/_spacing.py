"""How the vehicles of a record follow one another."""

from typing import NamedTuple

import numpy as np

from spanlife._checks import Floats, Ints
from spanlife.traffic._resampled import bodies
from spanlife.traffic._vehicles import Vehicles
from spanlife.units import TF

HEAVY = 3.5 * TF
"""The usual least gross weight of a heavy vehicle."""
PLATOON_GAP = 30.0
"""The greatest clear gap within a platoon, m, in Miki, Goto, Murakoshi and Tateishi."""


class Pairs(NamedTuple):
    """Rows of vehicles that follow one another, with what lies between them."""

    ahead: Ints
    behind: Ints
    headway: Floats
    """From first axle to first axle, s."""
    gap: Floats
    """From rear bumper to front bumper as the second enters, m."""


def followers(vehicles: Vehicles) -> Pairs:
    """Each vehicle and the next in its lane and direction, unless downtime comes between."""
    time, stream = vehicles.time, vehicles.lane * vehicles.direction
    order = np.lexsort((time, stream))
    spell = np.searchsorted([end for _, end in vehicles.downtime], time, side="right")
    ahead, behind = order[:-1], order[1:]
    paired = (stream[ahead] == stream[behind]) & (spell[ahead] == spell[behind])
    ahead, behind = ahead[paired], behind[paired]
    (length, overhang), headway = bodies(vehicles), time[behind] - time[ahead]
    gap = headway * vehicles.speed[ahead] - (length - overhang)[ahead] - overhang[behind]
    return Pairs(ahead, behind, headway, gap)
