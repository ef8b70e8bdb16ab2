"""`[details.NAME]`: the fatigue damage of details."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spanlife import curves
from spanlife.errors import InputError
from spanlife.fatigue import SNCurve, damage
from spanlife.study._context import Analysis, Context, Outcome
from spanlife.study._fields import Number, Section, Stress, measured
from spanlife.tables import Table
from spanlife.units import YEAR


class CurveSection(Section):
    code: Literal["eurocode", "jssc"] | None = None
    category: Any = None
    edition: int | None = None
    strength: Stress | None = None
    slope: Number | None = None
    cycles: Number | None = None
    cutoff: Stress | None = None

    @cached_property
    def curve(self) -> SNCurve:
        if self.one_of("code", "strength") == "strength":
            keys = ("strength", "slope", "cycles", "cutoff")
            self.only(keys, "strength")
            return SNCurve(**self.given(*keys))
        self.only(("code", "category", "edition"), "code")
        curve: SNCurve = getattr(curves, str(self.code))(self.category, **self.given("edition"))
        return curve

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ = self.curve
        return self


class DetailSection(Section):
    effect: str
    curve: CurveSection
    stress_per_unit: Number | None = None
    section_modulus: Annotated[float, measured("section modulus"), Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.one_of("stress_per_unit", "section_modulus")
        return self


def _run(details: Mapping[str, DetailSection], context: Context) -> Outcome:
    years = context.simulation.duration / YEAR
    if not years:
        raise InputError("the record has no duration; give one as traffic.duration")
    data, rows = {}, []
    for name, detail in details.items():
        factor = 1e-3 / detail.section_modulus if detail.section_modulus else detail.stress_per_unit
        stress = context.effect(detail.effect).spectrum.scaled(factor or 0)
        total = damage(stress, detail.curve.curve)
        data[name] = {"damage": total, "damage_per_year": total / years}
        row: list[str | float] = [
            name,
            detail.curve.curve.name,
            stress.largest,
            total,
            total / years,
        ]
        rows.append(row)
    columns = ["Detail", "Curve", "Largest range (MPa)", "Damage", "Damage a year"]
    return Outcome(data, [Table("Fatigue", columns, rows)])


ANALYSIS = Analysis(
    "details",
    dict[str, DetailSection],
    _run,
    order=10,
    effects=lambda details: {(name, "effect"): d.effect for name, d in details.items()},
)
