"""The twins of the jammed lane, and of jams in a flowing lane."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from spanlife.reference.traffic import (
    BLOCK,
    SECOND,
    Draws,
    Spec,
    Vehicle,
    draw_vehicle,
    flowing_lane,
    pick,
)


def _line_up(model: Spec, queue: Spec, draws: Draws) -> tuple[list[tuple[float, Vehicle]], float]:
    """The vehicles that fit, each with the metres to its first axle, and the metres left over."""
    placed: list[tuple[float, Vehicle]] = []
    front = 0.0
    while True:
        vehicle = replace(
            draw_vehicle(model["classes"][pick(queue["mix"], draws.next("class"))], draws),
            speed=queue["speed"],
            reversed=queue["reversed"],
            lateral=draws.law("lateral", queue["lateral"]),
        )
        following = front + (vehicle.length + draws.law("gap", queue["gap"]))
        if following > queue["length"]:
            return placed, queue["length"] - front
        placed.append((front + vehicle.overhang, vehicle))
        front = following


def jammed_lane(model: Spec, slot: int, queue: Spec) -> Iterator[Vehicle]:
    """The vehicles of every stretch that begins within the model's duration."""
    period = int(queue["length"] / queue["speed"] * SECOND)
    phase = int(Draws(model["seed"], slot, "queue", 0).next("phase") * period)
    for index, start in enumerate(range(-phase, int(model["duration"] * SECOND) + 1, period)):
        placed, spare = _line_up(model, queue, Draws(model["seed"], slot, "queue", index))
        for k, (metres, vehicle) in enumerate(placed):
            since = int((metres + k * (spare / len(placed))) * (period / queue["length"]))
            yield replace(vehicle, tick=start + min(since, period - 1))


def lane_with_jams(model: Spec, slot: int, lane: Spec) -> Iterator[Vehicle]:
    """The flowing vehicles that meet no jam, and those of the jams."""
    table, vehicles = lane["timetable"], []
    flowing = list(flowing_lane(model, slot, lane["flow"]))
    for index in count():
        draws = Draws(model["seed"], slot, "queue", index)
        turn, place = divmod(index, len(table["starts"]))
        delay = table["starts"][place] + draws.next("phase") * table["slack"]
        start = int(turn * table["period"] * SECOND) + int(delay * SECOND)
        if start > model["duration"] * SECOND + BLOCK:
            break
        for metres, vehicle in _line_up(model, lane["queue"], draws)[0]:
            vehicles.append(replace(vehicle, tick=start + int(metres / vehicle.speed * SECOND)))
        flowing = [
            v
            for v in flowing
            if v.tick / SECOND + (v.length - v.overhang + lane["flow"]["min_gap"]) / v.speed
            <= start / SECOND
            or v.tick / SECOND - v.overhang / v.speed >= start / SECOND + table["closed"]
        ]
    return iter(sorted(flowing + vehicles, key=lambda vehicle: vehicle.tick))
