"""Lines and surfaces from files, and the response on a surface."""

import numpy as np
import pytest

import spanlife as sl
from helpers import axles, two_way
from spanlife.structure import OffSurfaceWarning
from spanlife.units import FT, KIP, TF

LINES = {
    "bare": "0,0\n7.5,2.25\n20,0\n",
    "spaces": "# x M\n0 0\n7.5 2.25\n20 0\n",
    "european": "Einflusslinie\n\nx [m];M [kNm/kN]\n0;0\n7,5;2,25\n20;0\n",
    "reversed columns": "0,0\n2.25,7.5\n0,20\n",
    "any order": "M,Position\n2.25,7.5\n0,20\n0,0\n",
    "nodes": "Node,X (mm),M (N mm/N)\n11,0,0\n12,7500,2250\n13,20000,0\n",
    "units in names": "x_cm,moment_kNcm_per_kN\n0,0\n750,225\n2000,0\n",
    "units row": "Bridge,A,rev 2\nx,M\nmm,-\n0,0\n7500,2.25\n20000,0\n",
    "another load": "x,stress_per_100kN\n0,0\n7.5,225\n20,0\n",
    "numbered": "x,7.5\n0,0\n7.5,2.25\n20,0\n",
    "inner girder": "x,girder_in\n0,0\n7.5,2.25\n20,0\n",
    "btls": "Girders\n1\n4,3\n0,0\n7.5,2.25\n20,0\n",
}


@pytest.mark.parametrize("form", LINES)
def test_lines(save, form):
    line = sl.read_influence_line(save(LINES[form]))
    assert line.x == pytest.approx([0, 7.5, 20])
    assert line.ordinates == pytest.approx([0, 2.25, 0])


def test_units_can_be_given(save):
    path = save("0,0\n10,2\n20,0\n")
    line = sl.read_influence_line(path, length_unit="ft", ordinate_unit="kip ft/kip")
    assert line(10 * FT) == pytest.approx(2 * FT)
    for unit, size in {"um/m/t": 1 / TF, "N/mm2/kip": 1 / KIP, "kN/m2 per kN": 1e-3}.items():
        assert sl.read_influence_line(path, ordinate_unit=unit)(10) == pytest.approx(2 * size)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("in-kip/kip", 0.0254),
        ("t m/t", 1),
        ("tf m/m/tf", 1),
        ("kip/ft/kip", 1 / FT),
        ("kg/cm2/t", 0.01),
        ("µm/kN", 1e-6),
        ("kN m/m", 1),
        ("left", 1),
        ("L/2", 1),
    ],
)
def test_units_of_ordinates(save, unit, size):
    line = sl.read_influence_line(save(f"x,E ({unit})\n0,0\n5,2\n10,0\n"))
    assert line(5) == pytest.approx(2 * size)


@pytest.mark.parametrize("unit", ["kNm/ton", "k-ft/k", "MPa/axle", "ton m/t", "m t/t", "kip/ft"])
def test_a_unit_that_is_half_known_is_refused(save, unit):
    with pytest.raises(sl.FileError, match="ordinate_unit="):
        sl.read_influence_line(save(f"x,E ({unit})\n0,0\n5,2\n10,0\n"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0,0\n7500,2\n20000,0\n", "length_unit='mm'"),
        ("x/L,M\n0,0\n0.5,2\n1,0\n", "length_unit='30 m'"),
        ("x,M (kip ft)\n0,0\n5,2\n10,0\n", "ordinate_unit="),
        ("node,M\n1,0\n2,2\n3,0\n", "x_column="),
        ("x,V\n10,0\n5,0.5\n5,-0.5\n0,0\n", "line 4: x = 5 is repeated"),
        ("x,M\n0,0\n5,\n10,0\n", "line 3: column 'M' is empty"),
        ("x,M\n0,0\n", "at least two points"),
        ("2\n1,2\n0,0\n5,1\n", "line 4: the file ends"),
        ("1\n1,2\n0,0\n5,1\n10,0\n", "line 5: this comes after"),
    ],
)
def test_doubtful_lines_are_refused(save, content, message):
    with pytest.raises(sl.FileError, match=message):
        sl.read_influence_line(save(content))


def test_several_lines_and_a_jump(save, workbook):
    table = [["M (m)", "V", "at"], [0, 0, 0], [2.5, -0.5, 5], [2.5, 0.5, 5], [0, 0, 10]]
    path = workbook(Lines=table)
    with pytest.raises(sl.FileError, match="line="):
        sl.read_influence_line(path)
    assert sl.read_influence_line(path, "m")(5) == 2.5
    assert sl.read_influence_line(path, 2, x_column="at").ordinates.tolist() == [0, -0.5, 0.5, 0]
    result = sl.simulate(axles([0]), sl.read_influence_lines(path))
    assert (result["M (m)"].maximum, result["V"].spectrum.largest) == pytest.approx((250, 100))
    path = save("2\n9,2\n0,1\n5,1\n1,2\n0,2\n5,2\n")
    assert sl.read_influence_line(path, 1)(1) == 1


GRID = "0,0,0,0\n7.5,1,2.5,4\n20,0,0,0\n"
POINTS = [(x, y, z * (x == 7.5)) for y, z in [(8, 4), (0, 1), (3.5, 2.5)] for x in (20, 0, 7.5)]
SURFACES = {
    "grid": "Deck\nx\\y,0,3.5,8\n" + GRID,
    "empty corner": ",0,3.5,8\n" + GRID,
    "no corner": ("0,3.5,8\n" + GRID).replace(",", " "),
    "european": ("x/y,0,3.5,8\n" + GRID).replace(",", ";").replace(".", ","),
    "bare points": "".join(f"{x},{y},{z}\n" for x, y, z in POINTS),
    "points": "m,Y (mm),X (m)\n" + "".join(f"{z},{y * 1000},{x}\n" for x, y, z in POINTS),
    "btls": "5,3,2,0.5,4,7.5\n0,0,3.5,8\n" + GRID,
}


@pytest.mark.parametrize("form", SURFACES)
def test_surfaces(save, form):
    surface = sl.read_influence_surface(save(SURFACES[form]))
    assert (surface.x.tolist(), surface.y.tolist()) == ([0, 7.5, 20], [0, 3.5, 8])
    assert surface.ordinates.tolist() == [[0, 0, 0], [1, 2.5, 4], [0, 0, 0]]


def test_btls_surfaces_place_their_lanes(save):
    path = save(SURFACES["btls"].replace("2.5,4", "9,9") + SURFACES["btls"])
    with pytest.raises(sl.FileError, match="surface="):
        sl.read_influence_surface(path)
    lanes = sl.read_influence_surface(path, 2).lanes()
    assert [own.centre for own in lanes.values()] == [2.25, 5.75]
    assert sl.response(axles([0], lane=2), lanes).values.max() == pytest.approx(325)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y,m\n0,0,1\n0,4,2\n9,0,3\n", "lacks x = 9, y = 4"),
        ("x,y,m\n0,0,1\n0,4,2\n9,0,3\n9,0,4\n", "line 5.*twice"),
        ("x,y,m\nn/a,0,1\n0,4,2\n9,0,3\n9,4,4\n", "line 2.*a number is needed"),
        ("y\\x,0,3.5,8\n" + GRID, "x must run down"),
        (",0,3.5,8\n" + GRID.replace(",4", ""), "line 3: there are 3 cells"),
    ],
)
def test_doubtful_surfaces_are_refused(save, content, message):
    with pytest.raises(sl.FileError, match=message):
        sl.read_influence_surface(save(content))


def test_a_surface_that_is_constant_across_equals_its_line():
    x, ordinates = [0, 4, 11, 11, 30], [0, 1.5, -2, 3, 0]
    surface = sl.InfluenceSurface(
        x, [-1, 2, 3.3, 9], np.outer(ordinates, np.ones(4)), lane_edges=[0.5, 4, 7.5]
    )
    vehicles = two_way().generate(3600, seed=1)
    vehicles = vehicles.replace(lateral=np.random.default_rng(1).uniform(-1, 1, len(vehicles)))
    result = sl.simulate(
        vehicles, {"line": sl.InfluenceLine(x, ordinates), "deck": surface.lanes()}
    )
    line, deck = (
        [own.maximum, own.minimum, *map(own.spectrum.power_sum, (0, 3, 5))]
        for own in result.values()
    )
    assert deck == pytest.approx(line, rel=1e-9)


@pytest.mark.filterwarnings("ignore::spanlife.structure.OffSurfaceWarning")
def test_each_wheel_takes_half_the_axle():
    ridge = sl.InfluenceSurface([0, 5, 10], [0, 2, 4], [[0, 0, 0], [1, 3, 0], [0, 0, 0]])

    def peak(lane, **columns):
        return sl.response(axles([0], **columns), lane).values.max()

    assert peak(ridge.for_lane(2)) == pytest.approx(50 * 2 + 50 * 1.5)
    assert peak(ridge.for_lane(2, track=0).scaled(2)) == pytest.approx(600)
    assert peak(ridge.for_lane(2), lateral=-1, direction=-1) == pytest.approx(50 * 1 + 50 * 3)
    with pytest.warns(OffSurfaceWarning, match="0.5 m off"):
        assert peak(ridge.for_lane(0.5)) == pytest.approx(50 * 2.5)
