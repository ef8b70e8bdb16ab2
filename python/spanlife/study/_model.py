"""The classes and lanes of `[traffic]`."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from spanlife import _checks
from spanlife.errors import InputError
from spanlife.study._fields import Flow, Length, Number, Section, Speed
from spanlife.study._laws import RandomForce, RandomLength, RandomNumber
from spanlife.traffic import Erlang, Lane, VehicleClass


class ClassSection(Section):
    weight: RandomForce
    axle_shares: list[RandomNumber]
    axle_spacings: list[RandomLength]
    length: RandomLength | None = None
    overhang: RandomLength | None = None

    def build(self, name: str) -> VehicleClass:
        return VehicleClass(
            name,
            self.weight.law,
            [share.law for share in self.axle_shares],
            [spacing.law for spacing in self.axle_spacings],
            **{key: value.law for key, value in self.given("length", "overhang").items()},
        )


class LaneSection(Section):
    mix: dict[str, Number] | None = None
    preset: Literal["miki-A", "miki-B", "miki-C", "miki-D", "miki-E"] | None = None
    flow: Flow = Field(ge=0)
    speed: Speed = Field(gt=0)
    direction: Literal[1, -1] = 1
    headway: Literal["erlang", "exponential", "constant"] = "erlang"
    erlang_order: int = Field(3, ge=1)
    min_gap: Length = Field(1.5, ge=0)

    def build(self, classes: Mapping[str, VehicleClass]) -> Lane:
        from spanlife.presets import miki

        self.one_of("mix", "preset")
        if self.preset is not None:
            mix = miki(self.preset[-1]).lanes[0].mix
        else:
            shares = (self.mix or {}).items()
            mix = {classes[_checks.choice("class", name, classes)]: share for name, share in shares}
        if self.headway != "erlang" and self.given("erlang_order"):
            raise InputError(f'erlang_order cannot be used with headway = "{self.headway}"')
        headway = Erlang(self.erlang_order) if self.headway == "erlang" else self.headway
        return Lane(
            mix, self.flow, self.speed, self.direction, headway=headway, min_gap=self.min_gap
        )
