import numpy as np
import pytest

import spanlife as sl


def test_a_line_is_zero_outside_and_jumps_at_a_repeated_x():
    line = sl.InfluenceLine([2, 4, 4, 8], [1, -1, 3, 1])
    assert line([1.9, 2, 3, 4, 6, 8, 8.1]).tolist() == [0, 1, 0, 3, 2, 1, 0]
    assert line.mirrored()([3, 7.5]).tolist() == line([7, 2.5]).tolist()
    assert line.scaled(-2)(6) == -4


def test_three_equal_spans():
    assert sl.Beam([10, 10, 10]).moment(at=15)([5, 15, 25]) == pytest.approx([-0.375, 1.75, -0.375])


def test_a_simple_span_has_straight_lines():
    beam = sl.Beam([20])
    assert beam.moment(5).x.tolist() == [0, 5, 20]
    assert beam.moment(5).ordinates == pytest.approx([0, 3.75, 0])
    assert beam.shear(5).ordinates == pytest.approx([0, -0.25, 0.75, 0])
    assert beam.reaction(2).ordinates == pytest.approx([0, 1])
    assert not beam.moment(0).ordinates.any()


X = np.linspace(0.05, 11.95, 35)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            sl.Beam([12], stiffness=5).deflection(6),
            lambda a: (m := np.minimum(a, 12 - a)) * (432 - 4 * m**2) / 240,
        ),
        (sl.Beam([12], ends=("fixed", "fixed")).moment(0), lambda a: -a * (12 - a) ** 2 / 144),
        (sl.Beam([12], ends=("fixed", "fixed")).moment(12), lambda a: -(a**2) * (12 - a) / 144),
        (sl.Beam([12], ends=("fixed", "pinned")).reaction(2), lambda a: a**2 * (36 - a) / 3456),
        (sl.Beam([12], ends=("fixed", "free")).moment(0), lambda a: -a),
        (sl.Beam([12], ends=("fixed", "free")).deflection(12), lambda a: a**2 * (36 - a) / 6),
        (
            sl.Beam([12], ends=("free", "fixed")).deflection(0),
            lambda a: (12 - a) ** 2 * (24 + a) / 6,
        ),
        (sl.Beam([12], ends=("free", "fixed")).shear(12), lambda a: -1 + 0 * a),
        (sl.Beam([4, 8], ends=("free", "pinned")).reaction(1), lambda a: (12 - a) / 8),
        # Clapeyron's equation, with the second span three times as stiff.
        (sl.Beam([12, 18], stiffness=[1, 3]).moment(12), lambda a: -a * (144 - a**2) / 12 / 36),
        (sl.Beam([8, 4], hinges=[6]).reaction(1), lambda a: np.maximum(1 - a / 6, 0)),
        (sl.Beam([8, 4], hinges=[8]).moment(4), lambda a: np.maximum(2 - abs(a - 4) / 2, 0)),
    ],
)
def test_closed_forms(line, expected):
    assert line(X) == pytest.approx(expected(X), abs=1e-10)


def test_reactions_balance_the_load_and_give_moment_and_shear():
    beam = sl.Beam([3, 20, 31, 12.5], stiffness=[1, 2, 7, 1], ends=("free", "pinned"), hinges=[30])
    a = np.linspace(0.01, 66.49, 97)
    reactions = np.array([beam.reaction(k)(a) for k in (1, 2, 3, 4)])
    assert reactions.sum(axis=0) == pytest.approx(1)
    assert beam.supports @ reactions == pytest.approx(a)
    for at in (1.0, 10.0, 23.0, 23.001, 41.0):
        left = beam.supports <= at
        moment = (at - beam.supports[left]) @ reactions[left] - np.maximum(at - a, 0)
        assert beam.moment(at)(a) == pytest.approx(moment, abs=1e-9)
        assert beam.shear(at)(a) == pytest.approx(reactions[left].sum(axis=0) - (a < at), abs=1e-9)
    assert beam.shear(23)(a) - beam.shear(23, side="left")(a) == pytest.approx(
        reactions[1], abs=1e-9
    )
    assert beam.deflection(10)(41) == pytest.approx(beam.deflection(41)(10))


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-6])
def test_a_curved_line_is_laid_out_to_its_tolerance(tolerance):
    line, x = sl.Beam([30, 40], tolerance=tolerance).moment(12), np.linspace(0, 70, 100_001)
    error = np.abs(np.interp(x, line.x, line.ordinates) - line(x)).max()
    assert (
        line.tolerance / 50 < error <= line.tolerance <= tolerance * line.ordinates.max() * 1.000001
    )


def test_a_section_exactly_at_the_end():
    beam = sl.Beam([10.1, 20.2])
    assert beam.shear(at=30.3)(30.3) == pytest.approx(-1)
    axle = sl.Vehicles([0], [13], [[100]], [[]])
    assert sl.simulate(axle, {"end": beam.reaction(3)})["end"].maximum == pytest.approx(100)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: sl.Beam([10], ends=("pinned", "free")), "mechanism"),
        (lambda: sl.Beam([10], hinges=[4]), "mechanism"),
        (lambda: sl.Beam([10, 10], hinges=[3, 6]), "mechanism"),
        (lambda: sl.Beam([10, 10], ends=("free", "free")), "mechanism"),
        (lambda: sl.Beam([10, -1]), r"spans\[1\] is -1"),
        (lambda: sl.Beam([]), "at least one span"),
        (lambda: sl.Beam([10, 10], stiffness=[1, 2, 3]), "3 values, but there are 2 spans"),
        (lambda: sl.Beam([10], ends=("pined", "fixed")), "Did you mean 'pinned'"),
        (lambda: sl.Beam([10]).moment(10.1), "off the beam"),
        (lambda: sl.Beam([10]).reaction(0), "support must be from 1 to 2"),
        (lambda: sl.InfluenceLine([0, 5, 4], [0, 1, 0]), r"x\[2\] is 4"),
        (lambda: sl.InfluenceLine([0, 5], [0, np.nan]), r"ordinates\[1\] is nan"),
        (lambda: sl.InfluenceLine([0, 5], [0]), "2 points, but ordinates has 1"),
        (lambda: sl.InfluenceLine([], []), "at least two points"),
        (lambda: sl.InfluenceLine([0, 1, 1, 1, 2], [0, 0, 5, 0, 0]), "three times"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(sl.InputError, match=message):
        build()
