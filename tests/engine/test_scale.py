import json
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import spanlife as sl
from helpers import numbers, two_way
from spanlife.units import DAY

X = np.linspace(0, 60, 301)
LINES = {"beam": sl.Beam([30, 30]).shear(12), "wave": sl.InfluenceLine(X, np.sin(X / 9.5))}
RUN = {"duration": 12 * DAY, "seed": 3, "by_class": True, "peaks": 20}


@pytest.fixture(scope="module")
def local():
    return numbers(sl.simulate(two_way(), LINES, **RUN))


def test_any_executor_gives_the_same_bits(local):
    with ThreadPoolExecutor(2) as pool:
        assert numbers(sl.simulate(two_way(), LINES, executor=pool, **RUN)) == local
    record = two_way().generate(RUN["duration"], seed=RUN["seed"])
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert numbers(sl.simulate(record, LINES, executor=pool, **RUN)) == local


def test_only_small_parts_travel():
    sizes = []

    class Measuring(ThreadPoolExecutor):
        def submit(self, function, packed, *rest):
            sizes.extend([len(packed), len(function(packed, *rest))])
            return super().submit(function, packed, *rest)

    record = two_way().generate(12 * DAY, seed=1)
    with Measuring(1) as pool:
        sl.simulate(record, {"beam": LINES["beam"]}, executor=pool)
    assert max(sizes[::2]) < sum(sizes[::2]) / 10
    assert max(sizes[1::2]) < 100_000


def test_dask_gives_the_same_bits_though_a_worker_is_killed(cluster):
    from distributed import Client

    run, killed = RUN | {"duration": 40 * DAY}, []

    def kill_one(part):
        if not killed:
            process = next(iter(cluster.workers.values())).process.process
            killed.append((part, process))
            os.kill(process.pid, 9)

    with Client(cluster, set_as_default=False) as client:
        remote = sl.simulate(two_way(), LINES, executor=client, progress=kill_one, **run)
    assert killed[0][0] < 0.5
    assert not killed[0][1].is_alive()
    assert numbers(remote) == numbers(sl.simulate(two_way(), LINES, **run))


def test_a_killed_run_resumes_to_the_same_bits(local, tmp_path):
    path = tmp_path / "state"
    script = f"""if True:
        import os, runpy, spanlife as sl
        m = runpy.run_path({__file__!r})
        die = lambda part: part > 0.2 and os._exit(9)
        options = dict(checkpoint={str(path)!r}, checkpoint_every=1e-3, progress=die)
        sl.simulate(m["two_way"](), m["LINES"], **options, **m["RUN"])
    """
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[1]).returncode
        == 9
    )
    seen = []
    resumed = sl.simulate(two_way(), LINES, checkpoint=path, threads=3, progress=seen.append, **RUN)
    assert seen[0] > 0.15
    assert numbers(resumed) == local
    assert numbers(sl.simulate(two_way(), LINES, checkpoint=path, **RUN)) == local


def rewrite(path, **changes):
    header, _, body = path.read_bytes().partition(b"\n")
    path.write_bytes(json.dumps(json.loads(header) | changes).encode() + b"\n" + body)


@pytest.mark.parametrize(
    ("spoil", "changes", "message"),
    [
        (None, {"seed": 4}, "other traffic, lines, options or seed"),
        (None, {"gate": 1}, "other traffic"),
        (None, {"traffic": two_way(flow=601)}, "other traffic"),
        (None, {"effects": {"beam": LINES["beam"].scaled(2)}}, "other traffic"),
        (None, {"seed": None}, "needs a seed"),
        (lambda path: rewrite(path, spanlife_version="0.0.1"), {}, "written by spanlife 0.0.1"),
        (lambda path: path.write_bytes(path.read_bytes()[:-5]), {}, "is damaged"),
        (lambda path: path.write_text("my notes"), {}, "not a spanlife checkpoint"),
    ],
)
def test_a_foreign_checkpoint_is_refused_and_left_alone(tmp_path, spoil, changes, message):
    path = tmp_path / "state"
    run = {"traffic": two_way(), "effects": {"beam": LINES["beam"]}, "duration": 900, "seed": 1}
    sl.simulate(**run, checkpoint=path)
    if spoil:
        spoil(path)
    before = path.read_bytes()
    with pytest.raises(sl.InputError, match=message):
        sl.simulate(**run | changes, checkpoint=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("thin", [1e-4, 1e-2])
def test_thinning_stays_within_the_bound_that_it_states(thin):
    x = np.insert(X, 100, X[100])
    lines = LINES | {
        "jump": sl.InfluenceLine(x, np.cos(x / 7) + (np.arange(302) > 100)),
        "lanes": {1: sl.InfluenceLine(X, np.sin(X / 19) ** 2), 2: LINES["wave"].scaled(0.1)},
    }
    run = {"duration": DAY / 4, "seed": 1, "block": 60}
    exact, thinned = (
        sl.simulate(two_way(), lines, **run),
        sl.simulate(two_way(), lines, thin=thin, **run),
    )
    assert list(thinned) == list(lines)
    assert exact["wave"].error_bound == thinned["beam"].error_bound == 0
    for name in ("wave", "jump", "lanes"):
        moved = np.abs(thinned[name].block_maxima - exact[name].block_maxima).max()
        assert moved <= thinned[name].error_bound + 1e-8 < 10 * thin * exact[name].maximum
        assert moved > 0 or thin < 1e-3
