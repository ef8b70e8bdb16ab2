"""Traffic and comparisons that several test modules share."""

import io
from contextlib import redirect_stderr, redirect_stdout

import numpy as np
import pytest

import spanlife as sl
from spanlife.cli import main

CAR = sl.VehicleClass("car", sl.Lognormal(mean=15, std=4), [0.5, 0.5], [2.6], length=4.4)
TRUCK = sl.VehicleClass(
    "truck",
    sl.Normal(300, 60),
    [0.2, 0.3, 0.25, 0.25],
    [3.4, sl.Uniform(5, 7), 1.3],
    length=15.0,
)


def two_way(flow=600, speed=25.0):
    mix = {CAR: 0.7, TRUCK: 0.3}
    return sl.Traffic([sl.Lane(mix, flow, speed), sl.Lane(mix, flow / 2, 0.9 * speed, -1)])


def axles(times, load=100.0, speed=20.0, **columns):
    """Single axles."""
    return sl.Vehicles(times, speed, [[load]] * len(times), [[]] * len(times), **columns)


def numbers(result):
    """Every number of a simulation, as bytes."""
    parts = [[result.vehicle_count, result.duration], list(result.class_counts.values())]
    for effect in result.values():
        for spectrum in (effect.spectrum, *(effect.by_class or {}).values()):
            parts += [
                getattr(spectrum, n) for n in ("ranges", "counts", "least", "greatest", "spread")
            ]
        for extreme in (effect.at_maximum, effect.at_minimum):
            parts += [
                [extreme.value, extreme.time],
                extreme.positions,
                extreme.vehicles.gross_weight,
            ]
        for peaks in (effect.peaks, effect.troughs):
            parts += [] if peaks is None else [peaks.time, peaks.values, [peaks.count]]
        parts += [effect.block_maxima, effect.block_minima]
    return np.concatenate(parts).tobytes()


def command(*arguments):
    """The exit status, output and error output of the `spanlife` command."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code, out.getvalue(), err.getvalue()
