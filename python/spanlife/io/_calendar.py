"""Dates as whole microseconds since 1970, which keeps their differences exact."""

from datetime import datetime, timedelta, timezone
from typing import Literal, TypeAlias

import numpy as np

from spanlife._checks import Floats, Ints

Calendar: TypeAlias = Literal["real", "btls"]
SECOND = 1_000_000
DAY = 86_400 * SECOND
NO_TIME = np.iinfo(np.int64).min


def full_year(year: Ints) -> Ints:
    """69 to 99 are of the 1900s, and 0 to 68 of the 2000s."""
    return np.where(year >= 100, year, year + np.where(year >= 69, 1900, 2000))


def midnights(year: Ints, month: Ints, day: Ints) -> Ints:
    """NO_TIME where there is no such date."""
    months = ((year.clip(1, 9999) - 1970) * 12 + month.clip(1, 12) - 1).astype("M8[M]")
    first, following = (m.astype("M8[D]").astype(np.int64) for m in (months, months + 1))
    real = (year >= 1000) & (year <= 9999) & (month >= 1) & (month <= 12)
    return np.where(
        real & (day >= 1) & (day <= following - first), (first + day - 1) * DAY, NO_TIME
    )


def btls_midnights(year: Ints, month: Ints, day: Ints) -> Ints:
    """From year 0 of a calendar of ten months of 25 working days."""
    real = (year >= 0) & (month >= 1) & (month <= 10) & (day >= 1) & (day <= 25)
    return np.where(real, (250 * year + 25 * (month - 1) + day - 1) * DAY, NO_TIME)


def at_clock(midnight: Ints, hour: Ints, minute: Ints, micro: Ints) -> Ints:
    """Second 60 is allowed: it is what rounding without a carry writes."""
    clock = (hour * 60 + minute) * 60 * SECOND + micro
    real = (hour >= 0) & (minute >= 0) & (minute < 60) & (micro >= 0) & (micro < 61 * SECOND)
    real &= ((hour < 24) | (clock == DAY)) & (midnight != NO_TIME)
    return np.where(real, midnight + clock, NO_TIME)


def from_midnight(stamps: Ints, offset: int | None = None) -> tuple[Floats, datetime | None]:
    """Seconds since the midnight before the first stamp, and that midnight.

    With an `offset` from UTC, in microseconds, the stamps are UTC and the midnight is local.
    """
    known = stamps != NO_TIME
    if not known.any():
        return np.full(stamps.size, np.nan), None
    local = (int(stamps[known].min()) + (offset or 0)) // DAY * DAY
    zone = None if offset is None else timezone(timedelta(microseconds=offset))
    epoch = datetime(1970, 1, 1, tzinfo=zone) + timedelta(microseconds=local)
    return np.where(known, (stamps - (local - (offset or 0))) / SECOND, np.nan), epoch
