import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import spanlife as sl
from spanlife import design
from spanlife.units import TF

MIDSPAN = sl.Beam([30]).moment(at=15)
PIER = sl.Beam([30, 30]).moment(at=30)
BARE = {"impact": 0, "multiple_presence": False}
# The 30 m span: a peak of 7.5, slopes of a half, and an area of 30^2 / 8.
TANDEM, AREA = 7.5 + 6.9, 112.5


def hogging(a, loads, offsets):
    """Two spans of 30 m: a load at a from the end support gives a (L^2 - a^2) / (4 L^2)."""
    return sum(
        p * (a + d) * (900 - (a + d) ** 2) / 3600 for p, d in zip(loads, offsets, strict=True)
    )


def most_hogging(loads, offsets):
    """The slope is zero where the loads' mean of (a + d)^2 is L^2 / 3."""
    mean, square = (np.average(np.power(offsets, k), weights=loads) for k in (1, 2))
    return hogging(np.sqrt(mean**2 - square + 300) - mean, loads, offsets)


def test_lm1_on_a_simple_span():
    found = design.lm1(MIDSPAN)
    assert (found.maximum, found.minimum) == (pytest.approx(7357.5), 0)
    # Three lanes and 2 m besides: axles of 600 kN, and 27 + 8 * 2.5 kN/m.
    assert design.lm1(MIDSPAN, width=11).maximum == pytest.approx(600 * TANDEM + 47 * AREA)
    narrow = design.lm1(MIDSPAN, width=5.6).maximum
    assert narrow == pytest.approx(500 * TANDEM + 2.8 * 11.5 * AREA)
    adjusted = design.lm1(MIDSPAN, width=13, alpha_axle=[0.9, 0.8], alpha_uniform=[0.7, 2])
    assert adjusted.maximum == pytest.approx(510 * TANDEM + (18.9 + 50) * AREA)


def test_lm1_over_a_pier():
    found = design.lm1(PIER)
    assert found.minimum == pytest.approx(-most_hogging([300, 300], [0, 1.2]) - 27 * 900 / 8)
    assert (round(found.minimum, 1), found.maximum) == (-4766.4, 0)


def test_uniform_load_stays_on_the_adverse_parts():
    line = sl.Beam([30, 30]).moment(at=15)
    found = design.lm1(line, alpha_axle=0)
    assert (found.maximum, found.minimum) == pytest.approx((27 * 900 * 3 / 32, -27 * 900 / 32))
    crossing = design.lm1(sl.InfluenceLine([0, 40], [3, -1]), alpha_axle=0)
    assert (crossing.maximum, crossing.minimum) == pytest.approx((27 * 45, -27 * 5))
    shear = design.lm1(sl.Beam([30]).shear(at=10))
    assert shear.maximum == pytest.approx(300 * (20 + 18.8) / 30 + 27 * 20 / 3)
    assert shear.minimum == pytest.approx(-300 * (10 + 8.8) / 30 - 27 * 10 / 6)


def test_lm1_numbers_the_lanes_in_the_worst_order():
    lines = {1: MIDSPAN.scaled(0.2), 2: MIDSPAN.scaled(0.7), 3: MIDSPAN.scaled(-0.1)}
    first, second = 300 * TANDEM + 27 * AREA, 200 * TANDEM + 7.5 * AREA
    found = design.lm1(lines, width=10, remaining=MIDSPAN.scaled(0.9))
    assert found.maximum == pytest.approx(0.7 * first + 0.2 * second + 0.9 * 2.5 * AREA)
    assert found.minimum == pytest.approx(-0.1 * first)


def test_hl93_on_a_simple_span():
    truck, lane = 145 * 7.5 + 180 * 5.35, 9.3 * AREA
    assert design.hl93(MIDSPAN, kind="moment", **BARE).maximum == pytest.approx(3096.75)
    for lanes, factor in {1: 1.2, 2: 2, 3: 2.55, 4: 2.6}.items():
        found = design.hl93(MIDSPAN, kind="moment", lanes=lanes).maximum
        assert found == pytest.approx(factor * (1.33 * truck + lane))
    tandem = design.hl93(sl.Beam([8]).moment(at=4), kind="moment", **BARE)
    assert tandem.maximum == pytest.approx(110 * 3.4 + 9.3 * 8)
    end = design.hl93(sl.Beam([30]).reaction(1), kind="shear", **BARE)
    assert end.maximum == pytest.approx(145 + 145 * 25.7 / 30 + 35 * 21.4 / 30 + 9.3 * 15)


def test_hl93_over_a_pier():
    # Each truck finds its worst place more than 15 m from the other. They face the same way.
    ways = [most_hogging(loads, [0, 4.3, 8.6]) for loads in ([35, 145, 145], [145, 145, 35])]
    found = design.hl93(PIER, kind="moment", **BARE).minimum
    assert found == pytest.approx(-0.9 * (sum(ways) + 9.3 * 900 / 8))
    one = design.hl93(PIER, kind="other", **BARE).minimum
    assert one == pytest.approx(-max(ways) - 9.3 * 900 / 8)


def test_hl93_stretches_the_truck_and_drops_axles_that_relieve():
    spikes = sl.InfluenceLine([-5, -1, 0, 1, 6, 7, 8], [-1, 0, 1, 0, 0, 1, 0])
    spikes_only = design.hl93(spikes, kind="other", **BARE).maximum
    assert spikes_only == pytest.approx(290 + 9.3 * 2)


@settings(max_examples=25)
@given(st.lists(st.integers(-9, 9), min_size=3, max_size=14), st.integers(10, 60))
def test_placing_equals_a_search_of_every_position(ordinates, steps):
    # Knots, spacings and positions all lie on a 0.1 m grid, which so holds the worst case.
    ordinates = [0, *ordinates, 0]
    line = sl.InfluenceLine(np.arange(len(ordinates)) * steps / 10, ordinates)
    y = line(np.arange(-400, len(ordinates) * steps + 400) / 10)
    best = {"one": 0, "two": 0}
    for up in (np.maximum(y, 0), np.maximum(y, 0)[::-1]):
        tractor = 35 * up + 145 * np.roll(up, -43)
        one = max((tractor + 145 * np.roll(up, -43 - s)).max() for s in range(43, 91))
        truck = tractor + 145 * np.roll(up, -86)
        two = (np.maximum.accumulate(truck)[:-236] + truck[236:]).max()
        tandem = 110 * (up + np.roll(up, 12)).max()
        best = {"one": max(best["one"], one, tandem), "two": max(best["two"], two)}
    fine = np.linspace(*line.extent, 100_001)
    lane = 9.3 * np.trapezoid(np.maximum(line(fine), 0), fine)
    expected = max(best["one"] + lane, 0.9 * (best["two"] + lane))
    assert design.hl93(line, kind="pier_reaction", **BARE).maximum == pytest.approx(expected)
    tandem = design.lm1(line, alpha_uniform=0).minimum
    assert tandem == pytest.approx(300 * (y + np.roll(y, 12)).min(), abs=1e-6)


@pytest.mark.parametrize(
    ("span", "lane", "truck"),
    [(10, 50.625, 42), (20, 127.5, 92), (50, 515.625, 242), (100, 1612.5, 492)],
)
def test_l20_and_t20(span, lane, truck):
    line, common = sl.Beam([span]).moment(at=span / 2), {"span": span, "impact": 0}
    found = design.japan_l(line, kind="moment", load="L-20", **common).maximum
    assert (found, design.l20_moment(span)) == pytest.approx((lane * TF,) * 2)
    found = design.japan_t(line, load="T-20", **common).maximum
    assert (found, design.t20_moment(span)) == pytest.approx((truck * TF,) * 2)


def test_present_japanese_loads():
    def largest(line, **options):
        return design.japan_l(line, **{"span": 30, "kind": "moment"} | options).maximum

    strip = 10 * 62.5 + 3.5 * AREA  # The middle 10 m have a mean ordinate of 6.25.
    assert largest(MIDSPAN, lanes=3) == pytest.approx(1.25 * (5.5 + 3.5 / 2) * strip)
    assert largest(MIDSPAN, load="A", impact=0) == pytest.approx(3 * (10 * 40.5 + 3.5 * AREA))
    lines = {1: MIDSPAN.scaled(0.2), 2: MIDSPAN}
    assert largest(lines, lane_width=4, impact=0) == pytest.approx((4 + 0.2 * 2.75) * strip)
    shear = largest(sl.Beam([30]).reaction(1), kind="shear", impact=0)
    assert shear == pytest.approx(3 * (12 * 10 * 25 / 30 + 3.5 * 15))
    old = largest(MIDSPAN, load="L-20-1956", lanes=3, impact=0)
    assert old == pytest.approx(0.93 * 9 * (5 * 7.5 + 0.35 * AREA) * TF)
    assert design.japan_t(MIDSPAN, span=30, lanes=2).maximum == pytest.approx(3000 * 1.5 * 1.25)
    assert design.japan_t(MIDSPAN, span=30, load="A", impact=0).maximum == pytest.approx(1500)


def test_ratio_takes_the_effect_of_the_same_sign():
    code = design.CodeEffect("made up", 200, -50)
    assert (code.ratio(100), code.ratio(-40, dynamic_factor=1.25)) == (0.5, 1)
    with pytest.raises(sl.InputError, match="no effect of that sign"):
        design.lm1(PIER).ratio(100)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: design.lm1({1: MIDSPAN}, width=7), "2 lanes, but lines for 1"),
        (lambda: design.lm1({1: MIDSPAN}, width=4), "give its line"),
        (lambda: design.lm1(MIDSPAN, remaining=MIDSPAN), "no remaining area"),
        (lambda: design.lm1(MIDSPAN, alpha_axle=-1), "alpha_axle"),
        (lambda: design.lm1([1, 2]), "InfluenceLine"),
        (lambda: design.hl93(MIDSPAN, kind="momnet"), "Did you mean 'moment'"),
        (lambda: design.japan_t(MIDSPAN, span=30, load="C"), "unknown load"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sl.InputError, match=message):
        call()
