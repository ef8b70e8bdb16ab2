"""The lanes of a model, from a record."""

from typing import Literal, TypeAlias

import numpy as np

from spanlife import _checks
from spanlife._checks import Floats, Ints
from spanlife.distributions import Empirical
from spanlife.errors import InputError
from spanlife.traffic._base import AnyLane
from spanlife.traffic._class import VehicleClass
from spanlife.traffic._cycle import Cycle, Rings, rings
from spanlife.traffic._headway import MAX_PLATOON, Platoons
from spanlife.traffic._lane import Lane
from spanlife.traffic._profile import Profile
from spanlife.traffic._resampled import ResampledClass
from spanlife.traffic._site import SiteLane
from spanlife.traffic._spacing import HEAVY, PLATOON_GAP, followers
from spanlife.traffic._vehicles import Vehicles

BANDS = {"bootstrap": HEAVY * 2 ** (np.arange(-3, 22) / 3), "independent": np.array([HEAVY])}
"""Gross weights that part vehicles too unlike to take one another's places. The bootstrap's are
close, since the trucks that meet may be lighter or heavier than trucks in general."""
FEWEST = 20
"""Vehicles in a lane that is to have a headway law of its own."""

Method: TypeAlias = Literal["bootstrap", "independent"]


def _classes(
    vehicles: Vehicles, bands: Floats, smoothing: float
) -> tuple[list[VehicleClass], Ints]:
    """A class for each name and band of weight, and the class of each vehicle."""
    band = np.searchsorted(bands, vehicles.gross_weight, side="right")
    keys, codes = np.unique(vehicles._class * (bands.size + 1) + band, return_inverse=True)
    names = [vehicles.class_names[key] for key in keys // (bands.size + 1)]
    return [
        ResampledClass(name, vehicles[codes == code], smoothing=smoothing)
        for code, name in enumerate(names)
    ], codes


def _platoons(vehicles: Vehicles, classes: list[VehicleClass], codes: Ints) -> Platoons | None:
    """The close pairs of heavy vehicles beyond those that the headways give by chance."""
    heavy = vehicles.gross_weight >= HEAVY
    ahead, behind, _, gaps = followers(vehicles)
    close = gaps <= PLATOON_GAP
    pairs = close & heavy[ahead] & heavy[behind]
    if not pairs.any():
        return None
    seen, by_chance = pairs.sum() / heavy.sum(), heavy.mean() * close.mean()
    if seen <= by_chance:
        return None
    size = min((1 - by_chance) / (1 - seen), MAX_PLATOON)
    members = [classes[code] for code in np.unique(codes[heavy])]
    return Platoons(members, size, Empirical(gaps[pairs].clip(min=0).round(1)))


def _flowing(vehicles: Vehicles, own: Rings, classes: list[VehicleClass], codes: Ints) -> Lane:
    """A lane with the record's hourly flows and speeds, headway law and platoons."""
    number, directions = vehicles.lane[0], np.unique(vehicles.direction)
    ahead, _, headways, _ = followers(vehicles)
    if len(vehicles) < FEWEST or directions.size > 1 or not headways.any():
        raise InputError(
            f"method='independent' needs at least {FEWEST} vehicles at different times, all in one "
            f"direction, in each lane; lane {number} has {len(vehicles)} in directions "
            f"{directions.tolist()}"
        )
    hour, hours = own.hour, own.seen.size

    def by_hour(weights: Floats | np.ndarray) -> Floats:
        return np.asarray(np.bincount(hour, weights, minlength=hours), dtype=float)

    flows = np.array([by_hour(codes == code) / own.seen for code in range(len(classes))])
    counts = by_hour(np.ones(len(vehicles)))
    speeds = np.where(counts, by_hour(vehicles.speed) / counts.clip(min=1), vehicles.speed.mean())
    # The laws are of what the hourly profiles leave unexplained.
    scatter = vehicles.speed / (speeds / speeds.mean())[hour]
    shape = headways * flows.sum(axis=0)[hour[ahead]]
    across = vehicles.lateral[~np.isnan(vehicles.lateral)]
    return Lane(
        dict(zip(classes, flows.sum(axis=1) / flows.sum(), strict=True)),
        flows.sum() / hours,
        {kind: _thinned(scatter[codes == code]) for code, kind in enumerate(classes)},
        int(directions[0]),
        headway=_thinned(shape / shape.mean()),
        flow_profile=dict(zip(classes, map(Profile, flows), strict=True)) if hours > 1 else None,
        speed_profile=Profile(speeds) if hours > 1 else None,
        platoons=_platoons(vehicles, classes, codes),
        lateral=_thinned(across) if across.size else None,
    )


def _thinned(values: Floats) -> Empirical:
    """The values' law, as the means of up to a thousand groups of neighbours."""
    groups = np.array_split(np.sort(values), min(values.size, 1000))
    return Empirical([group.mean() for group in groups], [group.size for group in groups])


def fit_lanes(vehicles: Vehicles, method: Method, cycle: Cycle, smoothing: float) -> list[AnyLane]:
    _checks.choice("method", method, ["bootstrap", "independent"])
    if not len(_checks.instance("vehicles", vehicles, Vehicles)):
        raise InputError("a model cannot be fitted to a record with no vehicles")
    vehicles = vehicles._in_order()
    every = rings(vehicles, cycle)
    fit = SiteLane if method == "bootstrap" else _flowing
    lanes: dict[int, AnyLane] = {}
    for number in np.unique(vehicles.lane).tolist():
        rows = vehicles.lane == number
        own = vehicles[rows]
        classes, codes = _classes(own, BANDS[method], smoothing)
        lanes[number] = fit(own, Rings(every.edges, every.at[rows]), classes, codes)
    # An unused number stays as an empty lane, so that no lane meets another's influence line.
    first = lanes[min(lanes)]
    empty = Lane(first.mix, 0, first.speed)
    return [lanes.get(number, empty) for number in range(1, max(lanes) + 1)]
