"""`[traffic]`: a model to simulate, or a record to replay."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from spanlife.errors import InputError
from spanlife.study._fields import Duration, Section
from spanlife.study._mistakes import under
from spanlife.study._model import ClassSection, LaneSection
from spanlife.traffic import Traffic, Vehicles


class TrafficSection(Section):
    duration: Duration | None = None
    classes: dict[str, ClassSection] = Field(default_factory=dict)
    lanes: list[LaneSection] = Field(default_factory=list)

    @cached_property
    def traffic(self) -> Traffic | Vehicles:
        if self.duration is None:
            raise InputError('simulated traffic needs a duration, such as duration = "1 year"')
        classes, lanes = {}, []
        for name, section in self.classes.items():
            with under("classes", name):
                classes[name] = section.build(name)
        for index, lane in enumerate(self.lanes):
            with under("lanes", index):
                lanes.append(lane.build(classes))
        return Traffic(lanes)

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ = self.traffic
        return self
