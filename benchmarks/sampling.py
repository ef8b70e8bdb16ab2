"""Correlated normal sampling on one thread, beside the quickest way to do it with NumPy.

OPENBLAS_NUM_THREADS=1 python benchmarks/sampling.py
"""

import timeit

import numpy as np

import spanlife as sl

VALUES = 4_000_000


def seconds(dimension):
    """The best of several turns each: ours, NumPy's own method, and NumPy by hand."""
    count, rng = VALUES // dimension, np.random.default_rng(1)
    mean, correlation = np.arange(dimension, dtype=float), 0.5 + 0.5 * np.eye(dimension)
    model = sl.RandomVector({f"x{i}": sl.Normal(m, 1) for i, m in enumerate(mean)}, correlation)
    factor = np.linalg.cholesky(correlation)

    def by_hand():
        x = factor @ rng.standard_normal((dimension, count))
        x += mean[:, None]

    ways = [
        lambda: model.sample(count, seed=1, threads=1),
        lambda: rng.multivariate_normal(mean, correlation, count, method="cholesky"),
        by_hand,
    ]
    return np.min([[timeit.timeit(way, number=1) for way in ways] for _ in range(7)], axis=0)


if __name__ == "__main__":
    print("variables  million values/s  times multivariate_normal  times NumPy by hand")
    for dimension in (2, 3, 10, 30, 100):
        ours, method, hand = seconds(dimension)
        print(f"{dimension:9}{VALUES / ours / 1e6:18.0f}{method / ours:27.1f}{hand / ours:21.1f}")
