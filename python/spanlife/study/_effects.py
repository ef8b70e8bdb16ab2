"""`[beam]` and `[effects.NAME]`."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from spanlife.effects._lines import Line, Lines
from spanlife.errors import InputError
from spanlife.structure import Beam, InfluenceLine
from spanlife.study._fields import Length, Number, Section, measured
from spanlife.study._mistakes import under

_LISTED = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_FROM_BEAM = ("moment_at", "shear_at", "deflection_at", "reaction_at_support")
_SOURCES = (*_FROM_BEAM, "x")


class BeamSection(Section):
    spans: Annotated[list[Length], _LISTED]
    stiffness: Annotated[list[Annotated[float, measured("stiffness")]], _LISTED] | None = None
    ends: list[Literal["pinned", "fixed", "free"]] | None = None
    hinges: list[Length] | None = None
    tolerance: Number | None = None

    @cached_property
    def beam(self) -> Beam:
        return Beam(self.spans, **self.given("stiffness", "ends", "hinges", "tolerance"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ = self.beam
        return self


class LineSection(Section):
    """One influence line, from the study's beam or from points."""

    moment_at: Length | None = None
    shear_at: Length | None = None
    side: Literal["left", "right"] = "right"
    deflection_at: Length | None = None
    reaction_at_support: int | None = None
    x: list[Length] | None = None
    ordinates: list[Number] | None = None
    factor: Number = 1.0

    def line(self, beam: BeamSection | None) -> InfluenceLine:
        source = self.one_of(*_SOURCES)
        extra = {"shear_at": ("side",), "x": ("ordinates",)}.get(source, ())
        self.only((source, *extra, "factor", "lane_factors"), source)
        return self._unscaled(source, beam).scaled(self.factor)

    def _unscaled(self, source: str, beam: BeamSection | None) -> InfluenceLine:
        value = getattr(self, source)
        if source == "x":
            return InfluenceLine(value, self.ordinates or [])
        if beam is None:
            raise InputError(f"{source} needs a [beam] table with its spans")
        if source == "deflection_at" and beam.stiffness is None:
            raise InputError("deflection_at needs the stiffness of the [beam]")
        effect = getattr(beam.beam, source.partition("_")[0])
        line: InfluenceLine = effect(value, **self.given("side"))
        return line


class EffectSection(LineSection):
    """One line for all lanes, that line with a factor for each lane, or a line for each lane."""

    lane_factors: list[Number] | None = None
    lanes: list[LineSection] | None = None

    def lines(self, beam: BeamSection | None) -> Lines:
        if self.lanes is not None:
            self.only(("lanes",), "lanes, where each lane has keys of its own")
            lines: dict[int, Line] = {}
            for index, lane in enumerate(self.lanes):
                with under("lanes", index):
                    lines[index + 1] = lane.line(beam)
            return lines
        line = self.line(beam)
        if self.lane_factors is None:
            return line
        return {lane: line.scaled(factor) for lane, factor in enumerate(self.lane_factors, 1)}
