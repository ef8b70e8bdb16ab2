"""From flagged records to vehicles, with an account of every one left out."""

from collections.abc import Mapping, Sequence

import numpy as np

from spanlife._warn import warn
from spanlife.errors import FileError, LimitError
from spanlife.io._period import Period
from spanlife.io._records import Mask, Records
from spanlife.io._screen import Action, Flag
from spanlife.io._source import fault
from spanlife.traffic import Vehicles, _columns
from spanlife.traffic._screening import Finding, Screening, ScreeningWarning


def judge(
    name: str, records: Records, flags: Sequence[Flag], outside: Mask, actions: Mapping[str, Action]
) -> tuple[tuple[Finding, ...], Mask]:
    """The findings, and the records to drop. `actions` are for "impossible" and "suspicious"."""
    findings, dropped = [], outside.copy()
    for reason, rows, level in flags:
        lines = records.lines[rows & ~outside]
        if not lines.size:
            continue
        if level == "unusable" and records.short is not None:
            for line in np.intersect1d(lines, records.short)[:1]:
                raise fault(name, line, "the record is cut short")
        option = "suspicious" if level == "suspicious" else "impossible"
        if actions[option] == "refuse":
            others = f", as on {lines.size - 1:,} other lines" if lines.size > 1 else ""
            raise fault(name, lines[0], f"{reason}{others}; {option}='drop' leaves them out")
        drop = actions[option] == "drop" or level == "unusable"
        findings.append(Finding(reason, option == "impossible", drop, lines))
        dropped |= rows & drop
    told = "; ".join(repr(own) for own in findings if own.dropped or own.impossible)
    count, total = int((dropped & ~outside).sum()), int((~outside).sum())
    # When most records are impossible, the few that pass are misread too.
    wrong = [
        own.lines
        for own in findings
        if own.dropped and own.impossible and own.reason != "duplicate"
    ]
    bad = np.isin(records.lines, np.concatenate(wrong)).sum() if wrong else 0
    if total and (bad == total or bad > max(total / 2, 10)):
        raise FileError(
            f"{name}: {bad:,} of {total:,} records are impossible, so check its columns= and "
            f"units=, or widen possible=. {told}"
        )
    if told:
        head = f"{name}: {count:,} of {total:,} records were dropped"
        warn(ScreeningWarning(f"{head}. {told}. They are listed in vehicles.screening"))
    if outside.any():
        reason = "outside the period, or in downtime"
        findings.append(Finding(reason, False, True, records.lines[outside]))
    return tuple(findings), dropped


def assemble(
    records: Records, dropped: Mask, period: Period, tick: float, screening: Screening
) -> Vehicles:
    """In order of time. Ties go by lane and weight, so that the order of the rows is immaterial."""
    rows = np.flatnonzero(~dropped)
    if not (np.diff(records.time[rows]) > 0).all():
        rows = rows[np.argsort(records.time[rows], kind="stable")]
        same = np.diff(records.time[rows]) == 0
        places = np.flatnonzero(np.append(same, False) | np.append(False, same))
        tied = rows[places]
        keys = (records.loads.take(tied).sums(), records.lane[tied], records.time[tied])
        rows[places] = tied[np.lexsort(keys)]
    whole = np.array_equal(rows, np.arange(dropped.size))
    # A negative size is a logger's way of saying that it is unknown.
    geometry = {
        key: own[rows] if key == "lateral" else np.where(own[rows] >= 0, own[rows], np.nan)
        for key, own in records.geometry.items()
    }
    vehicles = Vehicles._screened(
        time=records.time[rows],
        speed=np.full(rows.size, np.nan) if records.speed is None else records.speed[rows],
        axle_loads=records.loads if whole else records.loads.take(rows),
        axle_spacings=records.spacings if whole else records.spacings.take(rows),
        lane=records.lane[rows],
        direction=records.direction[rows],
        source_line=records.lines[rows],
        start=period.start,
        duration=period.end - period.start,
        downtime=period.downtime,
        epoch=records.epoch,
        time_resolution=tick,
        screening=screening,
        **geometry,
    )
    if records.classes is not None and rows.size:
        codes, labels = records.classes
        used, codes = np.unique(codes[rows], return_inverse=True)
        names, merged = np.unique(
            [labels[i] or _columns.UNCLASSIFIED for i in used], return_inverse=True
        )
        if names.size > _columns.MAX_CLASSES:
            raise LimitError(
                f"{screening.source} has {names.size:,} classes, and the limit is "
                f"{_columns.MAX_CLASSES:,}; pass over them with columns={{'vehicle_class': ''}}"
            )
        vehicles._set(_class=merged[codes].astype(np.int64), class_names=tuple(names.tolist()))
    return vehicles
