"""One check of an installation."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.strategies import SearchStrategy

from spanlife.errors import SpanlifeWarning


@dataclass(frozen=True)
class Check:
    """A function that raises if the package is wrong. With `strategies` it is a property."""

    name: str
    against: str
    """What the package is held to, such as "twin"."""
    function: Callable[..., None]
    strategies: dict[str, SearchStrategy[object]]
    examples: int
    """How many cases a quick run tries."""

    def run(self, seed: int, effort: int = 1) -> None:
        """Raise on the smallest failing case, which a note on the exception shows."""
        with warnings.catch_warnings():
            # The cases are odd on purpose, so warnings about them tell nothing.
            warnings.simplefilter("ignore", SpanlifeWarning)
            self._run(seed, effort)

    def _run(self, seed: int, effort: int) -> None:
        if not self.strategies:
            return self.function()
        settings = hypothesis.settings(
            max_examples=self.examples * effort,
            database=None,
            deadline=None,
            derandomize=False,
            phases=[Phase.generate, Phase.shrink],
            print_blob=False,
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.normal,
        )
        test = hypothesis.given(**self.strategies)(self.function)
        return hypothesis.seed(seed)(settings(test))()


def check(
    name: str, against: str, examples: int = 1, /, **strategies: SearchStrategy[object]
) -> Callable[[Callable[..., None]], Check]:
    """Make a function a check; Hypothesis draws its arguments from `strategies`."""
    return lambda function: Check(name, against, function, strategies, examples)
