"""Fatigue load models 3 and 4 of EN 1991-2:2003, with the lambda factors of EN 1993-2:2006."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from spanlife import _checks
from spanlife._checks import Floats
from spanlife.counting import Cycles
from spanlife.errors import InputError
from spanlife.fatigue._curve import SNCurve
from spanlife.fatigue._detail import Detail
from spanlife.fatigue._service import yearly
from spanlife.fatigue._terms import Terms
from spanlife.fatigue.codes._check import Check, checked
from spanlife.fatigue.codes._vehicles import passage, passage_cycles
from spanlife.structure import InfluenceLine

MIXES = {
    "long": (0.20, 0.05, 0.50, 0.15, 0.10),
    "medium": (0.40, 0.10, 0.30, 0.15, 0.05),
    "local": (0.80, 0.05, 0.05, 0.05, 0.05),
}
# Lengths, and lambda_1 and lambda_max at them.
_LAMBDAS = {
    "midspan": (([10, 80], [2.55, 1.85]), ([10, 25, 80], [2.5, 2.0, 2.0])),
    "support": (([10, 30, 80], [2.0, 1.7, 2.2]), ([10, 30, 80], [1.8, 1.8, 2.7])),
}
_SECOND_SHARE, _SECOND_DISTANCE = 36 / 120, 40.0


def _with_second(x: Floats, effect: Floats) -> float:
    """The greatest effect with the lighter vehicle at the worst place 40 m or more away."""
    # The sum peaks with each vehicle at a bend, or with one at a bend and the two closest.
    ahead = np.append(np.maximum.accumulate(effect[::-1])[::-1], 0)
    behind = np.append(0, np.maximum.accumulate(effect))
    sums = [
        effect + _SECOND_SHARE * ahead[np.searchsorted(x, x + _SECOND_DISTANCE)],
        effect + _SECOND_SHARE * behind[np.searchsorted(x, x - _SECOND_DISTANCE, side="right")],
    ]
    for shift in (-_SECOND_DISTANCE, _SECOND_DISTANCE):
        other = np.interp(x + shift, x, effect, left=0, right=0)
        sums += [effect + _SECOND_SHARE * other, other + _SECOND_SHARE * effect]
    return float(np.max(sums, initial=0))


def _flm3_range(line: InfluenceLine, second_vehicle: bool) -> float:
    history = passage("FLM3", line, 1)
    if second_vehicle:
        return sum(_with_second(history.time, sign * history.values) for sign in (1, -1))
    return float(history.values.max(initial=0) - history.values.min(initial=0))


def flm3(
    line: InfluenceLine,
    detail: Detail,
    *,
    length: float,
    lorries_per_year: float,
    mean_weight: float = 480.0,
    region: Literal["midspan", "support"] = "midspan",
    years: float = 100.0,
    lambda_4: float = 1.0,
    second_vehicle: bool = False,
) -> Check:
    """The range of the four-axle vehicle, times lambda, against the strength at 2e6 cycles.

    lambda = min(lambda_1 lambda_2 lambda_3 lambda_4, lambda_max). The first and the last follow
    from the `region` and the critical `length` of the line, 10 to 80 m;
    lambda_2 = (mean_weight / 480)(lorries_per_year / 5e5)^(1/5), where `mean_weight` is the
    fifth-power mean of the lorries' weights, kN; lambda_3 = (years / 100)^(1/5). `lambda_4` is for
    other lanes. `second_vehicle` adds the one with 36 kN axles.

    The damage is the utilisation to the fifth power, the slope that these factors assume.
    """
    years = checked(detail, years)
    if not 10 <= _checks.number("length", length) <= 80:
        raise InputError(f"lambda is given for a length of 10 to 80 m, not {length:g}; use flm4")
    if _checks.number("lambda_4", lambda_4) < 1:
        raise InputError(f"lambda_4 must be 1 or more, not {lambda_4:g}")
    first, most = _LAMBDAS[_checks.choice("region", region, _LAMBDAS)]
    lorries = _checks.non_negative("lorries_per_year", lorries_per_year)
    factors = {
        "lambda_1": float(np.interp(length, *first)),
        "lambda_2": _checks.positive("mean_weight", mean_weight) / 480 * (lorries / 5e5) ** 0.2,
        "lambda_3": (years / 100) ** 0.2,
        "lambda_4": float(lambda_4),
    }
    limit = float(np.interp(length, *most))
    factors |= {"lambda_max": limit, "lambda": min(math.prod(factors.values()), limit)}
    cycles = Cycles([factors["lambda"] * _flm3_range(line, second_vehicle)], [2e6])
    curve = SNCurve(detail.curve.strength_at(2e6), 5, name=detail.curve.name)
    factors["utilisation"] = (
        detail._changed(dynamic=1.0).design_stress(cycles).largest / curve.strength
    )
    return Check("FLM3", years, cycles, factors, detail, curve)


def flm4(
    line: InfluenceLine,
    detail: Detail,
    *,
    lorries_per_year: float,
    mix: Literal["long", "medium", "local"] | Sequence[float] = "long",
    years: float = 100.0,
    direction: int | None = None,
) -> Check:
    """Miner's sum for the five standard lorries, each crossing alone and counted by rainflow.

    `mix` is the distance that the traffic travels, or five shares. `direction` is 1 or -1, and by
    default the more damaging. The lorries are averages, not the heaviest, so they cannot show an
    infinite life: the curve's rule for one is set aside.
    """
    years = checked(detail, years)
    named = MIXES[_checks.choice("mix", mix, MIXES)] if isinstance(mix, str) else mix
    shares = _checks.shares("mix", named)
    if shares.size != 5:
        raise InputError(f"mix must have a share for each of the 5 lorries, not {shares.size}")
    lorries = _checks.non_negative("lorries_per_year", lorries_per_year) * years

    def heading(way: int) -> Check:
        cycles = Cycles.concatenate(
            passage_cycles(f"FLM4-{number}", line, way).repeated(share * lorries)
            for number, share in enumerate(shares.tolist(), 1)
        )
        factors = {"lorries": lorries, "direction": way}
        return Check("FLM4", years, cycles, factors, detail, detail.curve._without_limit())

    ways = (1, -1) if direction is None else (_checks.choice("direction", direction, [1, -1]),)
    return max(map(heading, ways), key=lambda check: (check.damage, check.stress_range))


def site_lambda(
    cycles: Cycles,
    line: InfluenceLine,
    detail: Detail,
    *,
    duration: float,
    years: float = 100.0,
    second_vehicle: bool = False,
) -> float:
    """The lambda that makes FLM3 on `line` match a site's `cycles` of effect in `duration` s.

    Take the section that the site's traffic, with the detail's dynamic factor, brings to a damage
    of exactly 1 in `years`. With this lambda the FLM3 check of that section is exactly met. It
    therefore depends on the shape of the curve, but not on the category or the section.
    """
    from scipy.optimize import brentq

    years, curve = checked(detail, years), detail.curve._without_limit()
    site = yearly(cycles, duration).repeated(years).scaled(detail.dynamic)
    model = _flm3_range(line, second_vehicle)
    if not model:
        raise InputError("FLM3 causes no range on this line, so there is no lambda")
    if not site.largest:
        return 0.0
    terms = Terms(site.scaled(curve.strength / site.largest), curve)
    scale = math.exp(brentq(lambda log: math.atan(terms.at(math.exp(log)).sum() - 1), -50, 50))
    return float(curve.strength_at(2e6) / (scale * curve.strength) * site.largest / model)
