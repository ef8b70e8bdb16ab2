"""A lane of flowing traffic."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from spanlife import _checks
from spanlife._frozen import Frozen
from spanlife.errors import InputError
from spanlife.traffic import _columns
from spanlife.traffic._class import VehicleClass
from spanlife.units import HOUR

MAX_FLOW = 1e6


class Erlang(Frozen):
    """Headways that are the sum of `order` exponential times: the higher, the more regular."""

    order: int

    def __init__(self, order: int) -> None:
        self._set(order=_checks.integer("order", order, 1, 10**9))

    def __repr__(self) -> str:
        return f"Erlang({self.order})"


def checked_mix(mix: Mapping[VehicleClass, float]) -> tuple[tuple[VehicleClass, float], ...]:
    if not isinstance(mix, Mapping):
        raise InputError(f"mix must map each VehicleClass to its share, not {mix!r}")
    classes = [_checks.instance("each key of mix", key, VehicleClass) for key in mix]
    shares = _checks.shares("the shares of mix", list(mix.values()))
    return tuple(zip(classes, shares.tolist(), strict=True))


def mix_spec(mix: Mapping[VehicleClass, float], classes: Sequence[VehicleClass]) -> dict[str, Any]:
    """Rust's `Mix`, given the model's list of classes."""
    used = {kind: share for kind, share in mix.items() if share > 0}
    return {
        "classes": [classes.index(kind) for kind in used],
        "cuts": np.cumsum(list(used.values()))[:-1].tolist(),
    }


class Lane(Frozen):
    """One lane: the share of each class, `flow` in vehicles per hour, and `speed` in m/s.

    Direction +1 enters at a line's first x and -1 at its last. `headway` is the law of the time
    from one vehicle to the next: an `Erlang`, of order 3 by default, "exponential" or "constant".
    A vehicle that would come within `min_gap` metres of the one ahead is held back. Later arrivals
    do not shift, so the flow stays as asked.
    """

    flow: float
    speed: float
    direction: int
    headway: Erlang | Literal["constant"]
    min_gap: float
    _mix: tuple[tuple[VehicleClass, float], ...]

    def __init__(
        self,
        mix: Mapping[VehicleClass, float],
        flow: float,
        speed: float,
        direction: int = 1,
        *,
        headway: Erlang | Literal["exponential", "constant"] = Erlang(3),  # noqa: B008
        min_gap: float = 1.5,
    ) -> None:
        if not isinstance(headway, Erlang):
            _checks.choice("headway (or give an Erlang)", headway, ["exponential", "constant"])
        self._set(
            _mix=checked_mix(mix),
            flow=_checks.non_negative("flow", flow),
            speed=_checks.positive("speed", speed),
            direction=_checks.choice("direction", direction, [1, -1]),
            headway=Erlang(1) if headway == "exponential" else headway,
            min_gap=_checks.non_negative("min_gap", min_gap),
        )
        if not _columns.SLOWEST <= self.speed <= _columns.FASTEST:
            allowed = f"from {_columns.SLOWEST:g} to {_columns.FASTEST:g} m/s"
            raise InputError(f"speed must be {allowed}, not {self.speed:g}")
        room = sum(share * kind.mean_length for kind, share in self._mix) + self.min_gap
        capacity = min(HOUR * self.speed / max(room, 1e-9), MAX_FLOW)
        if not self.flow < capacity:
            raise InputError(
                f"a flow of {self.flow:g} vehicles an hour cannot fit at a speed of "
                f"{self.speed:g} m/s: with {room:.4g} m for each vehicle and its gap, the flow "
                f"must be below {capacity:.0f}"
            )

    @property
    def mix(self) -> dict[VehicleClass, float]:
        return dict(self._mix)

    def _spec(self, classes: Sequence[VehicleClass]) -> dict[str, Any]:
        law = self.headway
        flow = {
            "mix": mix_spec(self.mix, classes),
            "flow": self.flow,
            "speed": self.speed,
            "reversed": self.direction < 0,
            "headway": {"erlang": {"order": law.order}} if isinstance(law, Erlang) else law,
            "min_gap": self.min_gap,
        }
        return {"flow": flow}

    def __repr__(self) -> str:
        mix = ", ".join(f"{kind.name}: {share:.4g}" for kind, share in self._mix)
        motion = f"flow={self.flow:g}, speed={self.speed:.4g}, direction={self.direction}"
        return f"Lane({{{mix}}}, {motion})"
