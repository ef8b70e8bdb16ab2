"""Vehicles as a pandas table."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spanlife.traffic._columns import UNCLASSIFIED

if TYPE_CHECKING:
    from spanlife.traffic._vehicles import Vehicles


def to_frame(vehicles: "Vehicles") -> pd.DataFrame:
    columns: dict[str, Any] = {}
    if vehicles.epoch is None:
        columns["time_s"] = vehicles.time
    else:
        since = np.rint(vehicles.time * 1e6).astype("m8[us]")
        columns["time"] = pd.Timestamp(vehicles.epoch) + pd.to_timedelta(since)
    columns |= {"lane": vehicles.lane, "direction": vehicles.direction, "speed_m_s": vehicles.speed}
    if vehicles.class_names != (UNCLASSIFIED,):
        columns["vehicle_class"] = vehicles.vehicle_class
    columns |= {"axle_count": vehicles.axle_count, "gross_weight_kN": vehicles.gross_weight}
    for name in ("length", "overhang", "lateral", "track"):
        if not np.isnan(values := getattr(vehicles, name)).all():
            columns[f"{name}_m"] = values
    for name, rows in (
        ("axle_load_{}_kN", vehicles.axle_loads),
        ("axle_spacing_{}_m", vehicles.axle_spacings),
    ):
        columns |= {name.format(k): own for k, own in enumerate(rows.padded(np.nan).T, 1)}
    return pd.DataFrame(columns)
