"""The fatigue truck of the AASHTO LRFD Bridge Design Specifications, 2017 to 2024."""

from spanlife import _checks
from spanlife.counting import Cycles
from spanlife.fatigue._detail import Detail
from spanlife.fatigue.codes._check import Check, checked
from spanlife.fatigue.codes._vehicles import vehicle_extremes
from spanlife.structure import InfluenceLine

_DYNAMIC, _FATIGUE_I, _FATIGUE_II = 1.15, 1.75, 0.80
_LANE_FRACTIONS = (1.0, 0.85, 0.80)


def aashto(
    line: InfluenceLine,
    detail: Detail,
    *,
    adtt: float,
    lanes: int = 1,
    cycles_per_truck: float = 1.0,
    years: float = 75.0,
) -> Check:
    """Fatigue I and II, for the range of one truck with a dynamic allowance of 15 %.

    Life is infinite if 1.75 times that range is within the curve's limit. Otherwise 0.80 times it
    is applied 365 years n p ADTT times. `adtt` counts trucks a day in one direction, and p is 1.00,
    0.85 or 0.80 for 1, 2 or more `lanes` open to them. n, `cycles_per_truck`, is 1.5 within a tenth
    of the span of an interior support.
    """
    years = checked(detail, years)
    fraction = _LANE_FRACTIONS[min(_checks.integer("lanes", lanes, 1), 3) - 1]
    single_lane = fraction * _checks.non_negative("adtt", adtt)
    count = 365 * years * _checks.positive("cycles_per_truck", cycles_per_truck) * single_lane
    least, greatest = vehicle_extremes("AASHTO", line)
    cycles = Cycles([_FATIGUE_II * _DYNAMIC * (greatest - least)], [count])
    # The cycles are those of Fatigue II, so the limit of Fatigue I shrinks in proportion.
    limit = detail.curve.limit * _FATIGUE_II / _FATIGUE_I
    curve = detail.curve._changed(fatigue_limit=limit or None, infinite_below=None)
    factors = {
        "dynamic": _DYNAMIC,
        "fatigue_i": _FATIGUE_I,
        "fatigue_ii": _FATIGUE_II,
        "adtt_single_lane": single_lane,
        "cycles": count,
    }
    return Check("AASHTO fatigue truck", years, cycles, factors, detail, curve)
