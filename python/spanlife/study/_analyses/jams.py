"""`[jams.NAME]`: the effect of a standing jam."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from spanlife.errors import InputError
from spanlife.extremes import Anchor, JamRate, jam_exceedance, jam_level, jam_neighbours
from spanlife.study._analyses import _codes
from spanlife.study._context import Analysis, Context, Outcome
from spanlife.study._fields import Length, Number, Period, Section
from spanlife.study._laws import RandomLength
from spanlife.study._mistakes import under
from spanlife.tables import Table
from spanlife.traffic import Traffic
from spanlife.units import YEAR


class AnchorSection(Section):
    vehicle_class: str = Field(alias="class")
    at: Length
    lane: int = 1
    axle: int | None = None


class NeighbourSection(Section):
    vehicle_class: str = Field(alias="class")
    place: int


class JamSection(Section):
    effect: str
    level: _codes.Level | None = None
    probability: Number | None = None
    return_period: Period | None = None
    minimum: bool = False
    anchor: AnchorSection | None = None
    neighbours: list[NeighbourSection] = Field(default_factory=list)
    vary_place: int | None = None
    gap: RandomLength | None = None
    method: Literal["conditional", "takaoka"] | None = None
    samples: int | None = None
    per_day: Number | None = None
    arrangements: Number | None = None
    working_days: Number | None = None
    period: Period | None = None
    codes: list[_codes.CodeSection] = Field(default_factory=list)

    @cached_property
    def rate(self) -> JamRate | None:
        given = self.given("per_day", "arrangements", "working_days")
        if not (self.period or self.return_period):
            if given:
                raise InputError(f"{', '.join(given)} needs a period or a return_period")
            return None
        if self.per_day is None or self.arrangements is None:
            raise InputError("a period or a return_period needs per_day and arrangements")
        return JamRate(**given)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.one_of("level", "probability", "return_period") == "level":
            self.one_of("level", "minimum")
        if len({each.place for each in self.neighbours}) < len(self.neighbours):
            raise InputError("two neighbours have the same place")
        _ = self.rate
        return self

    def solve(self, context: Context) -> dict[str, Any]:
        traffic = context.traffic.traffic if context.traffic else None
        if not isinstance(traffic, Traffic):
            raise InputError("a jam needs a model in [traffic]: lanes, or a file with fit = true")
        held, lines = self.anchor, context.lines[self.effect]
        options: dict[str, Any] = self.given("method", "samples") | {
            "anchor": held and Anchor(held.vehicle_class, held.at, held.lane, held.axle),
            "neighbours": {each.place: each.vehicle_class for each in self.neighbours} or None,
            "gap": self.gap.law if self.gap else None,
            "seed": context.seed,
        }
        if self.level is not None:
            found = jam_exceedance(traffic, lines, self.level, **options)
        else:
            pf = self.rate.pf(self.return_period) if self.rate and self.return_period else None
            found = jam_level(
                traffic, lines, pf or self.probability or 0, minimum=self.minimum, **options
            )
        data = asdict(found) | {"interval_of": "level" if self.level is None else "pf"}
        if self.rate and self.period:
            data["period"] = self.period
            data["pf_in_period"] = self.rate.probability(found.pf, self.period)
        if self.vary_place is not None:
            table = jam_neighbours(traffic, lines, found.level, place=self.vary_place, **options)
            data["neighbours"] = {
                n.vehicle_class: {"share": n.share, "pf": n.estimate.pf, "cov": n.estimate.cov}
                for n in table
            }
        return data | {"codes": _codes.compare_all(self.codes, context, self.effect, found.level)}


def _run(sections: Mapping[str, JamSection], context: Context) -> Outcome:
    data, rows, tables = {}, [], []
    for name, section in sections.items():
        with under(name):
            own = data[name] = section.solve(context)
        in_period = [own["period"] / YEAR, own["pf_in_period"]] if section.period else ["", ""]
        rows.append([name, own["level"], own["pf"], round(100 * own["cov"], 2), *in_period])
        if "neighbours" in own:
            classes = own["neighbours"].items()
            tables.append(
                Table(
                    f"The class in place {section.vary_place} of {name}",
                    ["Class", "Share", "Probability", "Share times probability"],
                    [[kind, n["share"], n["pf"], n["share"] * n["pf"]] for kind, n in classes],
                )
            )
    columns = ["Name", "Level", "Probability", "Error (%)", "Years", "Probability in them"]
    note = "The first probability is that of one standing jam, given its anchor."
    codes = _codes.code_tables("Jams beside the codes", {n: d["codes"] for n, d in data.items()})
    return Outcome(data, [Table("Standing jams", columns, rows, note), *tables, *codes])


ANALYSIS = Analysis("jams", dict[str, JamSection], _run, order=41, effects=_codes.named_effects)
