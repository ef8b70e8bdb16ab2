"""A detail's `load_model` and `checks`."""

import inspect
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import model_validator

from spanlife import _checks
from spanlife.effects._lines import Lines
from spanlife.errors import InputError
from spanlife.fatigue import Detail, SNCurve, codes
from spanlife.structure import InfluenceLine
from spanlife.study._fields import Force, Length, Number, Section


def line_of_lane(lines: Lines, lane: int | None) -> InfluenceLine:
    """The one line of an effect, or that of a lane, which is the first by default."""
    if isinstance(lines, Mapping):
        lines = lines[_checks.choice("lane", 1 if lane is None else lane, lines)]
    elif lane is not None:
        raise InputError("lane has no effect, since this effect has one line for all lanes")
    return _checks.instance("the effect's line", lines, InfluenceLine)


class LoadModelSection(Section):
    """The arguments of one of `fatigue.codes`, under the same names."""

    code: Literal["flm3", "flm4", "aashto", "japan"]
    lane: int | None = None
    years: Number | None = None
    lorries_per_year: Number | None = None
    length: Length | None = None
    mean_weight: Force | None = None
    region: Literal["midspan", "support"] | None = None
    lambda_4: Number | None = None
    second_vehicle: bool | None = None
    mix: Any = None
    direction: Literal[1, -1] | None = None
    adtt: Number | None = None
    lanes: int | None = None
    cycles_per_truck: Number | None = None
    span: Length | None = None
    base_length: Length | None = None

    def check(self, line: InfluenceLine, detail: Detail) -> codes.Check:
        options = self.given(*self.model_fields_set - {"code", "lane"})
        result: codes.Check = getattr(codes, self.code)(line, detail, **options)
        return result

    @model_validator(mode="after")
    def _check(self) -> Self:
        parameters = inspect.signature(getattr(codes, self.code)).parameters.values()
        options = [p for p in parameters if p.kind is p.KEYWORD_ONLY]
        self.only(("code", "lane", *(p.name for p in options)), f'code = "{self.code}"')
        if missing := [p.name for p in options if p.default is p.empty and not self.given(p.name)]:
            raise InputError(f'code = "{self.code}" needs {" and ".join(missing)}')
        # A trial on any line finds bad values now, and not after a long simulation.
        self.check(InfluenceLine([0, 1, 2], [0, 1, 0]), Detail(SNCurve(80)))
        return self
