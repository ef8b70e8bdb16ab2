"""Reading and counting measured signals."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, Unpack

import numpy as np

from spanlife import _checks
from spanlife._checks import Floats
from spanlife._warn import warn
from spanlife.counting import RainflowCounter, Spectrum, rainflow
from spanlife.counting._rainflow import RESIDUES, Gaps, Residue
from spanlife.errors import FileError, InputError, LimitError
from spanlife.io import _limits
from spanlife.io._channel import Channel, Samples
from spanlife.io._dates import DATE_ORDERS, DateOrder
from spanlife.io._source import FilePath, Source, TableOptions, fault
from spanlife.io._units import size
from spanlife.io._warnings import GapWarning

_JUMP = 5
"""Time stamps that are more than so many usual steps apart have a gap between them."""


class _OutOfOrder(Exception):
    pass


def _in_order(channel: Channel) -> Samples:
    parts, count = [], 0
    for part in channel:
        parts.append(part)
        if (count := count + part.values.size) > _limits.MAX_SAMPLES:
            raise LimitError(
                f"{channel.source.name} has over {_limits.MAX_SAMPLES:,} samples, too many to hold "
                "in memory; count_signal streams them if they are in order of time"
            )
    values, lines = (np.concatenate([part[k] for part in parts]) for k in (0, 2))
    if not channel.at:
        return Samples(values, None, lines)
    time = np.concatenate([part.time for part in parts])
    if (np.diff(time) >= 0).all():
        return Samples(values, time, lines)
    order = np.argsort(time, kind="stable")
    for place in np.flatnonzero(np.diff(time[order]) == 0)[:1]:
        raise fault(
            channel.source.name,
            lines[order[place + 1]],
            f"its time is that of line {lines[order[place]]}, and the rows are out of order, so "
            "the order of the samples cannot be told; time=False takes them as they stand",
        )
    return Samples(values[order], time[order], lines[order])


def _conversion(channel: Channel, unit: str | None, modulus: float | None) -> tuple[float, str]:
    """The factor for the samples, and their unit after it."""
    own = channel.unit if unit is None else _checks.instance("unit", unit, str)
    stress, strain = size(own, "stress"), size(own, "strain")
    if modulus is None:
        if unit is not None and not stress and not strain:
            raise InputError(f"unit is {unit!r}; give one of stress, or of strain with modulus=")
        return (stress, "MPa") if stress else (1.0, own)
    if not 1000 <= _checks.positive("modulus", modulus) <= 1.5e6:
        raise InputError(f"modulus is {modulus:g}; it must be in MPa, such as 210000 for steel")
    if strain is None:
        raise FileError(
            f"{channel.source.name}: a modulus turns strain into stress, but the unit is "
            f"{repr(own) if own else 'not stated'}; give it, as in unit='microstrain'"
        )
    return strain * modulus, "MPa"


class _Stream:
    """The samples with their gaps treated as chosen. Under "split", NaN marks each gap."""

    def __init__(self, name: str, runs: Iterable[Samples], gaps: Gaps) -> None:
        self.name, self.runs, self.gaps = name, runs, gaps
        self.samples = self.missing = self.jumps = self.first_jump = 0
        self.covered = 0.0
        self._last = self._step = np.nan

    def _jumps(self, time: Floats, run: Samples) -> _checks.Ints:
        steps = np.diff(time, prepend=time[0] if np.isnan(self._last) else self._last)
        if (steps < 0).any():
            raise _OutOfOrder
        if np.isnan(self._step) and steps.any():
            self._step = float(np.median(steps[steps > 0]))
        jumped = steps > _JUMP * self._step
        self._last = time[-1]
        self.covered += float(steps[~jumped].sum())
        self.covered += float(jumped.sum() * np.nan_to_num(self._step))
        self.jumps += int(jumped.sum())
        self.first_jump = self.first_jump or int(run.lines[jumped][:1].sum())
        return np.flatnonzero(jumped)

    def __iter__(self) -> Iterator[Floats]:
        for run in self.runs:
            absent = np.isnan(run.values)
            jumps = np.empty(0, np.int64) if run.time is None else self._jumps(run.time, run)
            if self.gaps == "refuse" and absent.any():
                raise fault(
                    self.name,
                    run.lines[absent.argmax()],
                    "the sample is missing; gaps='join' passes over gaps, and gaps='split' counts "
                    "each unbroken stretch by itself",
                )
            self.missing += int(absent.sum())
            self.samples += int((~absent).sum())
            yield (
                np.insert(run.values, jumps, np.nan)
                if self.gaps == "split"
                else run.values[~absent]
            )
        if not self.samples:
            raise FileError(f"{self.name} has no samples in this channel")
        if self.jumps and self.gaps == "refuse":
            warn(
                GapWarning(
                    f"{self.name}: the time jumps by over {_JUMP} steps in {self.jumps:,} places, "
                    f"first at line {self.first_jump}. The stretches were joined; gaps='join' or "
                    "gaps='split' settles it"
                )
            )

    @property
    def observed(self) -> float | None:
        """The time that the samples stand for, a step each."""
        rows = self.samples + self.missing
        return (self.covered + self._step) * self.samples / rows if self.covered else None


def _open(
    path: FilePath,
    column: str | int | None,
    time: str | int | Literal[False] | None,
    date_order: DateOrder | None,
    gaps: Gaps,
    options: TableOptions,
) -> Channel:
    _checks.choice("gaps", gaps, ["refuse", "join", "split"])
    _checks.choice("date_order", date_order, [*DATE_ORDERS, None])
    return Channel(Source(path, options, limit=None), column, time, date_order)


def read_signal(
    path: FilePath,
    column: str | int | None = None,
    *,
    unit: str | None = None,
    modulus: float | None = None,
    gaps: Gaps = "refuse",
    time: str | int | Literal[False] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> Floats:
    """One channel of a table, workbook or TOA5 file, in order of time.

    Stresses come in MPa. Strains, and anything else, stay as they are unless there is a `modulus`.

    Args:
        column: Its name, or its number from 1. Needed only if the file has several channels.
        unit: Such as "microstrain" or "ksi", if the file does not state it.
        modulus: Young's modulus, MPa, to turn strain into stress.
        gaps: "refuse" a missing sample; "join" the stretches on either side; or "split" them with
            NaN, for `rainflow(signal, gaps="split")`. A jump in the time stamps is a gap too, but
            "refuse" only warns of it.
        time: The column of times, if it is not recognised; False takes the rows as they stand.
        date_order: "dmy", "mdy" or "ymd", for dates such as 01/02/2024.
        options: encoding, separator, decimal, sheet and skip_rows, as for every reader.
    """
    channel = _open(path, column, time, date_order, gaps, options)
    factor, _ = _conversion(channel, unit, modulus)
    values: Floats = np.concatenate(list(_Stream(channel.source.name, [_in_order(channel)], gaps)))
    return values * factor


@dataclass(frozen=True, repr=False)
class SignalCount:
    """The cycles of a measured signal."""

    spectrum: Spectrum
    channel: str
    unit: str
    """Of the ranges; empty if the file does not state it."""
    samples: int
    missing: int
    """Samples that the file has no value for."""
    time_jumps: int
    minimum: float
    maximum: float
    duration: float | None
    """The time observed, s, without the gaps; None if the file has no times of a known unit."""

    def __repr__(self) -> str:
        return f"SignalCount({self.samples:,} samples, {self.spectrum!r} {self.unit})".replace(
            " )", ")"
        )


def _count(
    stream: _Stream, factor: float, residue: Residue, gate: float
) -> tuple[Spectrum, float, float]:
    spectrum, counter, low, high = Spectrum.of(), RainflowCounter(gate=gate), np.inf, -np.inf
    for run in stream:
        values = run * factor
        low, high = np.fmin.reduce(values, initial=low), np.fmax.reduce(values, initial=high)
        breaks, cycles = np.flatnonzero(np.isnan(values)), []
        if breaks.size:
            cycles = [counter.feed(values[: breaks[0]]), counter.finish(residue)]
            cycles.append(
                rainflow(values[breaks[0] : breaks[-1]], residue, gate=gate, gaps="split")
            )
            counter, values = RainflowCounter(gate=gate), values[breaks[-1] + 1 :]
        spectrum = Spectrum.of(spectrum, *cycles, counter.feed(values))
    return Spectrum.of(spectrum, counter.finish(residue)), float(low), float(high)


def count_signal(
    path: FilePath,
    column: str | int | None = None,
    *,
    residue: Residue = "half",
    gate: float = 0.0,
    unit: str | None = None,
    modulus: float | None = None,
    gaps: Gaps = "refuse",
    time: str | int | Literal[False] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> SignalCount:
    """Rainflow-count a file of any length, in constant memory if its rows are in order of time.

    `residue` and `gate` are as for `rainflow`, and the rest as for `read_signal`.
    """
    _checks.choice("residue", residue, RESIDUES)
    channel = _open(path, column, time, date_order, gaps, options)
    factor, unit = _conversion(channel, unit, modulus)
    try:
        stream = _Stream(channel.source.name, channel, gaps)
        spectrum, low, high = _count(stream, factor, residue, gate)
    except _OutOfOrder:
        stream = _Stream(channel.source.name, [_in_order(channel)], gaps)
        spectrum, low, high = _count(stream, factor, residue, gate)
    duration = stream.observed if channel.timed else None
    return SignalCount(
        spectrum,
        channel.name,
        unit,
        stream.samples,
        stream.missing,
        stream.jumps,
        low,
        high,
        duration,
    )
