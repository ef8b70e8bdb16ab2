"""Traffic and comparisons that several test modules share."""

import numpy as np

import spanlife as sl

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
