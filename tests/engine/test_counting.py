import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest
import rainflow as peer

import spanlife as sl

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def table(cycles):
    counts = Counter()
    for size, count in zip(cycles.ranges, cycles.counts, strict=True):
        counts[round(size, 9)] += count
    return dict(counts)


@pytest.mark.parametrize(
    ("signal", "residue", "expected"),
    [
        (ASTM, "half", {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (ASTM, "repeat", {3: 1, 4: 1, 7: 1, 9: 1}),
        ([0, 1, 0, 1, 0, 1, 0], "discard", {1: 2}),
        ([1, 2, 3, 4], "half", {3: 0.5}),
        ([0, 10, 9.7, 10.2, 0], "half", {0.3: 1, 10.2: 1}),
        ([0, 10, 9.7, 10.2, 0, 1000, 0], "half", {0.3: 1, 10.2: 1, 1000: 1}),
    ],
)
def test_known_counts(signal, residue, expected):
    assert table(sl.rainflow(signal, residue=residue)) == expected


def test_range_pair_of_the_standard():
    assert table(sl.range_pair(ASTM)) == {3: 1, 4: 1, 6: 1, 8: 1}


@pytest.mark.parametrize("signal", [[], [5], [2] * 200])
@pytest.mark.parametrize("residue", ["half", "repeat", "discard"])
def test_nothing_to_count(signal, residue):
    cycles = sl.rainflow(signal, residue)
    assert len(cycles) == len(sl.Spectrum.of(cycles)) == cycles.largest == 0
    assert sl.damage(cycles, sl.curves.eurocode(80)) == sl.fatigue.equivalent_range(cycles) == 0


@pytest.mark.parametrize("kind", ["noise", "walk", "ties"])
def test_counts_and_means_agree_with_the_rainflow_package(kind):
    noise = np.random.default_rng(1).normal(size=20_000)
    signal = {"noise": noise, "walk": noise.cumsum(), "ties": (2 * noise).round()}[kind]
    ours, mine, theirs = sl.rainflow(signal), Counter(), Counter()
    for size, mean, count in zip(ours.ranges, ours.means, ours.counts, strict=True):
        mine[size, mean] += count
    for size, mean, count, *_ in peer.extract_cycles(signal):
        theirs[size, mean] += count
    assert mine == theirs
    assert ours.largest == np.ptp(signal)


def test_a_cut_at_every_position_gives_the_same_cycles():
    signal = np.random.default_rng(2).integers(-3, 4, 90).repeat(2)
    whole = sl.rainflow(signal)
    for cut in range(signal.size + 1):
        counter = sl.RainflowCounter()
        first = counter.feed(signal[:cut])
        counter = pickle.loads(pickle.dumps(counter))
        parts = sl.Cycles.concatenate([first, counter.feed(signal[cut:]), counter.finish()])
        np.testing.assert_array_equal(parts.ranges, whole.ranges)
        np.testing.assert_array_equal(parts.counts, whole.counts)


def test_containers_agree_and_are_left_alone():
    wide = np.array(ASTM, dtype=float).repeat(2)
    forms = [tuple(ASTM), np.int8(ASTM), np.float32(ASTM), wide[::2], np.array(ASTM, ">f8")]
    for form in [
        *forms,
        pd.Series(ASTM, index=range(9, 0, -1)),
        pd.Series(ASTM, dtype="Int64"),
        wide,
    ]:
        assert table(sl.rainflow(form)) == table(sl.rainflow(ASTM))
    assert wide[::2].tolist() == ASTM
    assert wide.flags.writeable


@pytest.mark.parametrize("index", [0, 63, 64, 65, 128, 199])
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_gap_is_refused_by_its_index(index, bad):
    signal = np.sin(np.arange(200.0))
    signal[index] = bad
    with pytest.raises(sl.InputError, match=rf"signal\[{index}\]"):
        sl.rainflow(signal)
    counter = sl.RainflowCounter()
    counter.feed([0, 5, 1])
    with pytest.raises(sl.InputError, match=rf"signal\[{index + 3}\]"):
        counter.feed(signal)
    assert counter.residue.tolist() == [0, 5, 1]


def test_gaps_can_be_joined_or_split_and_a_mask_is_a_gap():
    signal = [0, 4, np.nan, 9, 1, np.inf]
    assert table(sl.rainflow(signal, gaps="join")) == {9: 0.5, 8: 0.5}
    assert table(sl.rainflow(signal, gaps="split")) == {4: 0.5, 8: 0.5}
    with pytest.raises(sl.InputError, match=r"signal\[1\]"):
        sl.rainflow(np.ma.masked_equal([0, -999, 3], -999))


def test_the_gate_drops_small_cycles_only():
    assert table(sl.rainflow(ASTM, gate=6)) == {6: 0.5, 8: 1, 9: 0.5}
    assert table(sl.range_pair(ASTM, gate=5)) == {6: 1, 8: 1}


def test_values_on_bin_edges_land_in_exactly_one_bin():
    cycles = sl.Cycles([0, 1, 2, 2, 4], [1, 2, 3, 0.5, 7])
    for source in (cycles, sl.Spectrum.of(cycles)):
        assert source.histogram([0, 1, 2, 4])[0].tolist() == [1, 2, 10.5]
        assert source.histogram(4)[0].tolist() == [1, 2, 3.5, 7]
    with pytest.raises(sl.InputError, match="4 is outside the bins"):
        cycles.histogram([0, 3])
    assert len(cycles) == 5


def test_a_spectrum_keeps_power_sums_and_merges():
    ranges = np.random.default_rng(3).lognormal(3, 1, 100_000)
    cycles = sl.Cycles(ranges)
    merged = sl.Spectrum.of(sl.Spectrum.of(sl.Cycles(ranges[:500])), sl.Cycles(ranges[500:]))
    assert len(merged) < 2000
    assert merged.largest == ranges.max()
    for m in (0, 3, 5, 9):
        assert merged.scaled(-0.3).power_sum(m) == pytest.approx(
            cycles.power_sum(m) * 0.3**m, rel=1e-6
        )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sl.rainflow(ASTM, residue="halve"), "Did you mean 'half'"),
        (lambda: sl.rainflow([[1, 2], [3, 4]]), "one-dimensional"),
        (lambda: sl.rainflow(["1", "2"]), "sequence of numbers"),
        (lambda: sl.rainflow([1 + 2j]), "sequence of numbers"),
        (lambda: sl.rainflow(ASTM, gate=-1), "gate must be zero or more"),
        (lambda: sl.Cycles([1, -2], [1, 1]), r"ranges\[1\] is -2"),
        (lambda: sl.Cycles([1, 2], [1]), "2 rows, but counts has 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(sl.InputError, match=message):
        call()


def test_measured_strain(real_data):
    cycles = sl.rainflow(np.loadtxt(real_data / "strain_bridge705.txt"))
    assert cycles.total == 3446
    assert (cycles.largest, cycles.power_sum(3)) == pytest.approx((13.1639, 3984.9277), abs=1e-4)
