"""What the analyses of a study are given, and what they hand back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from spanlife import _checks
from spanlife.effects import Effect, Simulation, simulate
from spanlife.effects._lines import Lines
from spanlife.errors import InputError
from spanlife.study._traffic import TrafficSection
from spanlife.tables import Table


@dataclass(frozen=True)
class Outcome:
    """An analysis's part of the results: `data` for the JSON file, `tables` for people."""

    data: Any
    tables: Sequence[Table] = ()


@dataclass(frozen=True)
class Context:
    """A study's traffic and lines, and the one simulation that all its analyses share."""

    traffic: TrafficSection | None
    lines: Mapping[str, Lines]
    seed: int
    options: Mapping[str, Any]
    """Keyword arguments of `simulate`."""

    @cached_property
    def simulation(self) -> Simulation:
        if self.traffic is None or not self.lines:
            raise InputError("this needs a [traffic] table and at least one [effects.NAME] table")
        source, duration = self.traffic.traffic, self.traffic.duration
        return simulate(source, self.lines, duration=duration, seed=self.seed, **self.options)

    def effect(self, name: str) -> Effect:
        return self.simulation[_checks.choice("effect", name, self.lines)]


@dataclass(frozen=True)
class Analysis:
    """What to do with one top-level key of a study. Each function takes that key's value."""

    key: str
    kind: Any
    """The type of the key's value, such as `dict[str, DetailSection]`."""
    run: Callable[[Any, Context], Outcome]
    order: int
    """Analyses run, and are shown, from the lowest."""
    needs: Callable[[Any], Mapping[str, Any]] = field(default=lambda _: {})
    """Keyword arguments that `simulate` must be given for it."""
    effects: Callable[[Any], Mapping[tuple[str | int, ...], str]] = field(default=lambda _: {})
    """The effects that it names, by the keys under which it does, to check before the run."""
