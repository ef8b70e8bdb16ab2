"""The fixed-width formats, SiWIM and FHWA."""

import json
import os
import subprocess
import sys
from datetime import datetime

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import spanlife as sl
from helpers import two_way
from spanlife.io import AssumptionWarning
from spanlife.traffic import SilenceWarning
from spanlife.units import DAY, FT, HOUR, KG, LB, TF

VECTORS = {
    "castor": "   0 1 1 0 1 2 345250 160 35211 18 6035100 0" + "  0 0" * 6 + "  0",
    "bedit": "   0 1 1 0 1 2 345250 160 35 201 18 60 35100  0" + "  0" * 35,
    "ditis": "   0 1 1   0 1 2 345250 160 35 211180 60200 35100200  0" + "  0" * 53,
    "mon": "        0 1 12010 1 2 3450 2 0 16000 90 3500101800 6000 350010000    0",
}
FHWA = {
    "fhwa-2001": "W06000123112401311409    30003060045120013120",
    "fhwa-2013": "W0600012311202401311409   0600000312000014824000004324000",
}


def trucks(time, spacing=3.5, **columns):
    count = len(time)
    return sl.Vehicles(time, 25, [[6 * TF, 10 * TF]] * count, [[spacing]] * count, **columns)


@pytest.mark.parametrize("format", VECTORS)
def test_vectors_go_both_ways(save, format):
    assert len(VECTORS[format]) == {"castor": 77, "bedit": 152, "ditis": 214, "mon": 70}[format]
    path = save(VECTORS[format] + "\n", "vector.txt")
    for calendar in ("real", "btls"):
        read = sl.read_wim(path, calendar=calendar)
        assert read.screening.format == format
        assert [read.time[0], read.speed[0], read.lateral[0]] == pytest.approx([3723.45, 25, 0])
        assert (read.lane[0], read.direction[0]) == (1, 1)
        assert read.axle_loads[0] == pytest.approx([6 * TF, 10 * TF])
        assert read.axle_spacings[0] == pytest.approx([3.5])
    assert sl.read_wim(path, lane_width=3).lateral == pytest.approx([0.3])
    sl.write_wim(trucks([3723.45], track=2.0), path, format, calendar="btls")
    assert path.read_text() == VECTORS[format] + "\n"


def test_mon_may_lack_its_last_spacing(save):
    assert sl.read_wim(save(VECTORS["mon"][:-5])).axle_count.tolist() == [2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (VECTORS["mon"][:62], "cut short.*axle load 2"),
        (VECTORS["mon"].replace(" 90 ", "    "), "speed in columns 37 to 39 is '   '"),
        (VECTORS["mon"].replace(" 6000", "60 00"), "'60 00', which is not a whole number"),
        (VECTORS["mon"].replace(" 1 12010", "30 22010"), "no day 30, month 2"),
        (VECTORS["mon"].replace("101800", "121800"), "direction is 2"),
    ],
)
def test_damaged_lines_are_named(save, line, message):
    with pytest.raises(sl.FileError, match=f"line 3: .*{message}"):
        sl.read_wim(save(f"{VECTORS['mon']}\n\n{line}\n"))


@pytest.mark.filterwarnings("ignore::spanlife.SpanlifeWarning")
@settings(max_examples=250, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(sorted(VECTORS | FHWA)),
    st.lists(
        st.tuples(st.integers(0, 70), st.integers(0, 3), st.text("0199 -\t\nmWé.", max_size=3)),
        min_size=1,
        max_size=4,
    ),
    st.integers(0, 250),
    st.booleans(),
    st.booleans(),
)
def test_damaged_lines_raise_only_our_errors(save, format, edits, length, told, alone):
    good = line = (VECTORS | FHWA)[format]
    for at, cut, piece in edits:
        line = line[:at] + piece + line[at + cut :]
    path = save(line[:length] if alone else f"{good}\n{line[:length]}")
    try:
        vehicles = sl.read_wim(path, format=format if told else None)
    except sl.SpanlifeError as error:
        assert "file.csv" in str(error)
    else:
        assert len(vehicles) + vehicles.screening.dropped == vehicles.screening.read


@pytest.mark.parametrize(
    ("vehicles", "format", "message"),
    [
        (trucks([0], spacing=10.5), "castor", "spacing of 10.5.*9.9 m"),
        (trucks([0], lateral=-2.0), "mon", "transverse position"),
        (trucks([0], epoch=datetime(2070, 1, 1)), "bedit", "year 2070"),
        (sl.Vehicles([0], 25, [[50] * 10], [[1.5] * 9]), "castor", "10 axles"),
        (sl.Vehicles([0], 25, [[990]], [[]]), "mon", "load of 990"),
    ],
)
def test_overflow_is_an_error_and_leaves_the_old_file(save, vehicles, format, message):
    path = save("old")
    with pytest.raises(sl.InputError, match=message):
        sl.write_wim(vehicles, path, format)
    assert path.read_text() == "old"


@pytest.mark.parametrize("format", VECTORS)
def test_real_dates_keep_their_spacing(tmp_path, format):
    days = [(2009, 12, 31), (2010, 1, 26), (2010, 2, 1), (2010, 11, 1), (2011, 1, 1), (2012, 2, 29)]
    time = [(datetime(*day) - datetime(*days[0])).total_seconds() + 59.9996 for day in days]
    sl.write_wim(trucks(time, epoch=datetime(*days[0])), path := tmp_path / f"a.{format}")
    read = sl.read_wim(path)
    assert read.epoch == datetime(*days[0])
    assert read.time.tolist() == np.round(time).tolist()


@pytest.mark.parametrize(
    ("format", "calendar"), [("mon", "real"), ("mon", "btls"), ("ditis", "btls"), ("csv", "real")]
)
def test_long_clocks(tmp_path, format, calendar):
    path = tmp_path / f"a.{format}"
    sl.write_wim(trucks([3150001234.56, 3150001235.06]), path, calendar=calendar)
    assert np.diff(sl.read_wim(path, calendar=calendar).time) == pytest.approx([0.5], abs=1e-6)


def test_the_btls_calendar(tmp_path):
    made, path = trucks(np.arange(0, 30 * DAY, 1800)), tmp_path / "a.castor"
    sl.write_wim(made, path, calendar="btls")
    assert path.read_text().splitlines()[-1][4:14] == " 5 2 02330"
    assert sl.read_wim(path, calendar="btls").time.tolist() == made.time.tolist()
    with pytest.warns(SilenceWarning, match="calendar='btls'"):
        sl.read_wim(path)


def test_lanes_count_within_their_direction(tmp_path):
    made = trucks([0, 9, 18, 27], lane=[1, 2, 3, 4], direction=[1, 1, -1, -1])
    sl.write_wim(made, path := tmp_path / "a.mon", lane_width=3)
    assert [line[44:50] for line in path.read_text().splitlines()] == [
        "101500",
        "201500",
        "211500",
        "111500",
    ]
    assert sl.read_wim(path).lane.tolist() == [1, 2, 3, 4]
    with pytest.warns(AssumptionWarning, match="4: 1"):
        sl.write_wim(made[3], path)


PEER = """
import json, sys, pybtls
from pathlib import Path
vehicles = pybtls.garage.read_garage_file(Path(sys.argv[1]), int(sys.argv[2]))
pybtls.garage.write_garage_file(vehicles, Path(sys.argv[3]), int(sys.argv[2]))
print(json.dumps([
    [v.get_time(), v.get_velocity(), v.get_direction(), v.get_local_lane(),
     list(v.get_axle_weights()), list(v.get_axle_spacings())] for v in vehicles
]))
"""


@pytest.fixture(scope="module")
def peer():
    """A Python that has PyBTLS: this one, or the one that PYBTLS_PYTHON names."""
    python = os.environ.get("PYBTLS_PYTHON", sys.executable)
    if subprocess.run([python, "-c", "import pybtls"], capture_output=True).returncode:
        pytest.skip("PyBTLS is not installed")
    return python


@pytest.mark.parametrize(("number", "format"), list(enumerate(VECTORS, 1)))
def test_pybtls_reads_ours_and_we_read_its(tmp_path, peer, number, format):
    made = two_way().generate(600, seed=1)
    made = made.replace(time=made.time + 26 * DAY, start=None, duration=None)
    ours, its = tmp_path / "ours.txt", tmp_path / "its.txt"
    sl.write_wim(made, ours, format, calendar="btls")
    command = [peer, "-c", PEER, ours, str(number), its]
    printed = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    time, speed, direction, lane, loads, spacings = zip(
        *json.loads(printed.splitlines()[-1]), strict=True
    )
    # Half of each field's last digit.
    tick, pace, weight, length = (
        (5e-4, 0.5 / 3.6, KG / 2, 5e-4) if format == "mon" else (5e-3, 0.05, 50 * KG, 0.05)
    )
    assert time == pytest.approx(made.time, rel=0, abs=tick + 1e-9)
    assert speed == pytest.approx(made.speed, abs=pace)
    assert (list(direction), set(lane)) == (made.lane.tolist(), {1})
    assert np.concatenate(loads) * TF / 9.81 == pytest.approx(made.axle_loads.flat, abs=weight)
    between = np.concatenate(
        [own[: count - 1] for own, count in zip(spacings, made.axle_count, strict=True)]
    )
    assert between == pytest.approx(made.axle_spacings.flat, abs=length)
    first, again = (sl.read_wim(path, calendar="btls").to_frame() for path in (ours, its))
    assert again.equals(first)


def xml(*vehicles, head='<?xml version="1.0"?>'):
    return f"{head}\n<swd><site><vehicles>\n" + "\n".join(vehicles) + "\n</vehicles></site></swd>"


SIWIM = {
    "siwim-xml": xml(
        "<vehicle><wim><ts>2024-01-31-10-00-01-250</ts><lane>2</lane><v>21.5</v><naxles>3</naxles>"
        "<gvw>200.5</gvw><acws><w>50.5</w><w>80</w><w>70</w></acws><ads><d>4.25</d><d>1.3</d></ads>"
        "<abws><w>0.5</w><w>0.8</w><w>0.7</w></abws></wim></vehicle>"
    ),
    "nswd": "# export\n2024-01-31-10-00-01-250\t0.1\tA\t0,20\t00000000\t2\t21.5\t3\t56\t12\t200.5\t"
    "50.5\t80\t70\t5.55\t4.25\t1.3\t21.0\t0.4\n",
    "table": "wim.ts,wim.lane,wim.v,wim.naxles,wim.gvw,wim.whlbse,wim.acws.w.0,wim.acws.w.1,"
    "wim.acws.w.2,wim.acws.w.3,wim.ads.d.0,wim.ads.d.1,wim.ads.d.2\n"
    '2024-01-31-10-00-01-250,2,"21,5",3,200.5,5.55,50.5,80,70,-,4.25,1.3,nan\n',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("format", SIWIM)
def test_siwim(save, format, encoding):
    read = sl.read_wim(save(SIWIM[format], "export", encoding))
    assert (read.screening.format, read.epoch) == (format, datetime(2024, 1, 31))
    assert (read.time[0], read.lane[0], read.speed[0]) == (36001.25, 2, 21.5)
    assert (read.axle_loads[0].tolist(), read.axle_spacings[0].tolist()) == (
        [50.5, 80, 70],
        [4.25, 1.3],
    )


@pytest.mark.parametrize(
    ("content", "error", "message"),
    [
        (SIWIM["siwim-xml"][:-40], sl.FileError, "line 3: this is not valid XML"),
        (SIWIM["siwim-xml"].replace("21.5", "fast"), sl.FileError, "line 3.*'fast'"),
        (SIWIM["nswd"][:-14], sl.FileError, "line 2: the record is cut short"),
        (xml("&a;", head='<!DOCTYPE swd [<!ENTITY a "aaaa">]>'), sl.FileError, "entities"),
        (xml(), sl.FileError, "no SiWIM vehicles"),
        (xml("<a>" * 100), sl.LimitError, "levels"),
        (SIWIM["siwim-xml"].replace("<w>80</w>", "<w>1</w>" * 100), sl.LimitError, "99 axles"),
    ],
    ids=["cut", "word", "cut nswd", "entity", "empty", "deep", "long"],
)
def test_damaged_siwim(save, content, error, message):
    with pytest.raises(error, match=message):
        sl.read_wim(save(content))


@pytest.mark.parametrize(
    ("format", "loads", "spacings"),
    [
        ("fhwa-2001", [6 * TF, 12 * TF, 12 * TF], [4.5, 1.3]),
        ("fhwa-2013", [12000 * LB, 24000 * LB, 24000 * LB], [14.8 * FT, 4.3 * FT]),
    ],
)
def test_fhwa(save, format, loads, spacings):
    line = FHWA[format]
    head = line[: line.index("1409")]
    read = sl.read_wim(save(f"{line}\n{line}\n{head}15 m\n{head}16 d\n"))
    assert (read.screening.format, read.screening.counts) == (format, {"duplicate": 1})
    assert read.axle_loads[1] == pytest.approx(loads)
    assert read.axle_spacings[1] == pytest.approx(spacings)
    assert (read.downtime, read.observed_duration) == (((15 * HOUR, 16 * HOUR),), 2 * HOUR)
    line = sl.Beam([20]).moment(at=10)
    for vehicles in (read, read.replace(speed=25)):
        with pytest.raises(sl.InputError, match="cannot be replayed"):
            sl.response(vehicles, line)
    spread = read.replace(speed=25, time=[50400, 50500])
    assert sl.simulate(spread, {"m": line}).vehicle_count == 2


def test_options_that_do_nothing_are_refused(save):
    with pytest.raises(sl.InputError, match="units has no effect"):
        sl.read_wim(save(VECTORS["mon"]), units={"speed": "mph"})
    with pytest.raises(sl.InputError, match="calendar has no effect"):
        sl.read_wim(save(SIWIM["table"]), calendar="btls")
