"""Plain Monte Carlo."""

import math

import numpy as np
from scipy.special import betaincinv

from spanlife import _checks
from spanlife._checks import Floats
from spanlife.reliability._estimate import Estimate, Measure, checked_target, conclude
from spanlife.reliability._limit_state import MAX_EVALUATIONS, Draws, LimitState, prepare
from spanlife.reliability._system import Function
from spanlife.reliability._vector import RandomVector

_LEAST_TO_STOP = 20


def monte_carlo(
    g: Function,
    model: RandomVector,
    *,
    samples: int = 1_000_000,
    target_cov: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Estimate:
    """The share of `samples` random points at which g <= 0.

    cov = sqrt((1 - pf) / (n pf)), and the interval is Clopper and Pearson's exact one. The run
    stops early once `cov` is down to `target_cov`.
    """
    samples = _checks.integer("samples", samples, 1, MAX_EVALUATIONS)
    limit, draws = prepare(g, model, samples, seed, threads)
    target_cov, count = checked_target(target_cov), Count()
    count.run(limit, draws, target_cov)
    reason = f"{count.failed:,} of {count.points:,} random points failed."
    return conclude(count.measure(), limit, draws, target_cov, "monte_carlo", reason)


class Count:
    """Failures among points drawn from the model itself."""

    def __init__(self) -> None:
        self.points = self.failed = 0
        self._modes = np.zeros(1)

    def add(self, values: Floats, rows: Floats) -> None:
        failed = values <= 0
        self.points += values.size
        self.failed += int(np.count_nonzero(failed))
        self._modes = self._modes + np.count_nonzero(rows[:, failed] <= 0, axis=1)

    def run(self, limit: LimitState, draws: Draws, target_cov: float | None) -> None:
        """Spend what is left of the budget, or as much as the target needs."""
        for size in limit.batches(limit.left, None if target_cov is None else 500):
            self.add(*limit.evaluate(draws.normals(size), strict=True))
            enough = min(self.failed, self.points - self.failed) >= _LEAST_TO_STOP
            if target_cov is not None and enough and self.measure().cov <= target_cov:
                break

    def measure(self) -> Measure:
        n, k = self.points, self.failed
        low = float(betaincinv(k, n - k + 1, 0.025)) if k else 0.0
        high = float(betaincinv(k + 1, n - k, 0.975)) if k < n else 1.0
        if k == 0:
            return Measure(0.0, math.inf, (low, high))
        # When every point fails the formula gives zero, which the interval belies.
        cov = math.sqrt((n - k) / (n * k)) if k < n else (high - low) / 2
        return Measure(k / n, cov, (low, high), tuple((self._modes / k).tolist()))
