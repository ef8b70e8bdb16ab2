"""The fatigue design load of the Japan Road Association, 2002 onward."""

import math

import numpy as np

from spanlife import _checks
from spanlife.fatigue._detail import Detail
from spanlife.fatigue.codes._check import Check, checked
from spanlife.fatigue.codes._vehicles import passage_cycles
from spanlife.structure import InfluenceLine


def _lobe(line: InfluenceLine) -> tuple[float, bool]:
    """The base length of the lobe with the largest ordinate, and whether the line has one sign."""
    peak = int(np.argmax(np.abs(line.ordinates)))
    x, y = line.x, line.ordinates * np.sign(line.ordinates[peak])
    noise = 1e-9 * y[peak]
    outside = np.flatnonzero(y <= noise)

    def foot(ends: list[int], inward: int, otherwise: float) -> float:
        if not ends or not noise:
            return otherwise
        pair = [ends[0], ends[0] + inward]
        return float(np.interp(0, y[pair], x[pair]))

    start = foot(outside[outside < peak][::-1].tolist(), 1, line.extent[0])
    end = foot(outside[outside > peak].tolist(), -1, line.extent[1])
    return end - start, bool((y >= -noise).all())


def japan(
    line: InfluenceLine,
    detail: Detail,
    *,
    adtt: float,
    span: float,
    years: float = 100.0,
    base_length: float | None = None,
) -> Check:
    """Miner's sum for 0.03 ADTT 365 years passages of one 200 kN axle, times three factors.

    `adtt` counts heavy vehicles a day in this lane. The impact is 10 / (50 + `span`). The first
    correction is log10(`base_length`) + 1.5, kept within 2 to 3; that length (m) is by default the
    base of the line's tallest lobe, a reading that is unconfirmed. The second, also unconfirmed, is
    1.1 for a line of one sign with a base over 50 m under more than 2,000 a day, and otherwise 1.
    """
    years, adtt = checked(detail, years), _checks.non_negative("adtt", adtt)
    one_passage = passage_cycles("Japan", line, 1)
    base, one_sign = _lobe(line)
    if base_length is not None:
        base = _checks.positive("base_length", base_length)
    factors = {
        "correction": min(math.log10(max(base, 10**0.5)) + 1.5, 3.0),
        "simultaneous": 1.1 if adtt > 2000 and base > 50 and one_sign else 1.0,
        "dynamic": 1 + 10 / (50 + _checks.positive("span", span)),
    }
    passages = 0.03 * adtt * 365 * years
    cycles = one_passage.scaled(math.prod(factors.values())).repeated(passages)
    factors |= {"base_length": base, "passages": passages}
    return Check("Japanese fatigue load", years, cycles, factors, detail, detail.curve)
