"""Implausible records, outages and coarse clocks."""

import pickle
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import spanlife as sl
from helpers import axles
from spanlife.io import Bounds
from spanlife.traffic import CoarseTimeWarning, ScreeningWarning, SilenceWarning
from spanlife.units import DAY, HOUR

HEAD = "time,speed_kmh,axles,gvw_kN,w1_kN,w2_kN,w3_kN,s1_m,s2_m\n"
GOOD = "0,80,2,150,50,100,0,4,0\n100,80,3,200,50,75,75,4,1.3\n"
LINE = {"m": sl.Beam([20]).moment(at=10)}


@pytest.mark.parametrize(
    ("row", "reason", "can_be_kept"),
    [
        ("50,80,2,40,50,-10,0,4,0", "negative axle load", True),
        ("50,80,2,2050,50,2000,0,4,0", "axle load over 1000 kN", True),
        ("50,400,2,150,50,100,0,4,0", "speed over 300 km/h", True),
        ("50,80,2,150,50,100,0,0,0", "spacing under 0.1 m", True),
        ("50,80,2,150,50,100,0,70,0", "spacing over 50 m", True),
        ("50,80,2,300,50,100,0,4,0", "axles do not add up to the gross weight within 25 %", True),
        ("0,80,2,150,50,100,0,4,0", "duplicate", True),
        ("50,0,2,150,50,100,0,4,0", "speed of zero or less", False),
        ("50,80,2,150,50,100,0,-4,0", "negative spacing", False),
        ("50,80,2,150,50,n/a,0,4,0", "missing value", False),
        (",80,2,150,50,100,0,4,0", "missing value", False),
        ("50,inf,2,150,50,100,0,4,0", "missing value", False),
        ("50,80,2,150,50,50,50,4,1.3", "wrong number of axles", False),
        ("50,80,4,150,50,50,50,4,1.3", "wrong number of axles", False),
        ("50,80,2,150,50,1e30,0,4,0", "number out of range", False),
    ],
)
def test_impossible_records(save, row, reason, can_be_kept):
    path = save(f"{HEAD}{GOOD}\n{row}\n")
    with pytest.warns(ScreeningWarning, match=rf"1 of 3 records were dropped. {reason}.*line 5"):
        vehicles = pickle.loads(pickle.dumps(sl.read_wim(path)))
    (finding,) = vehicles.screening
    assert (finding.reason, finding.lines.tolist(), finding.dropped) == (reason, [5], True)
    assert vehicles.source_line.tolist() == [2, 3]
    with pytest.raises(sl.FileError, match=f"line 5: {reason}"):
        sl.read_wim(path, impossible="refuse")
    with pytest.warns(ScreeningWarning, match="kept" if can_be_kept else "1 dropped"):
        assert len(sl.read_wim(path, impossible="keep")) == 2 + can_be_kept


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("50,80,2,400,50,350,0,4,0", "axle load over 300 kN"),
        ("50,3,2,150,50,100,0,4,0", "speed under 5 km/h"),
        ("50,80,2,170,50,100,0,4,0", "axles do not add up to the gross weight within 5 %"),
        ("50,80,3,150,50,0,100,4,1.3", "axle with no load"),
        ("0.05,80,2,150,60,90,0,4,0", "overlaps the vehicle ahead"),
    ],
)
def test_suspicious_records(save, row, reason):
    path = save(f"{HEAD}{GOOD}{row}\n")
    vehicles = sl.read_wim(path)
    assert (len(vehicles), vehicles.screening.counts) == (3, {reason: 1})
    with pytest.warns(ScreeningWarning, match=reason):
        assert len(sl.read_wim(path, suspicious="drop")) == 2
    with pytest.raises(sl.FileError, match=f"line 4: {reason}"):
        sl.read_wim(path, suspicious="refuse")


def test_bounds_can_be_moved(save):
    path = save(HEAD + GOOD)
    counts = sl.read_wim(path, plausible=Bounds(min_spacing=2)).screening.counts
    assert counts == {"spacing under 2 m": 1}
    with pytest.warns(ScreeningWarning, match="over 90 kN"):
        assert len(sl.read_wim(path, possible=Bounds(max_axle_load=90))) == 1


def test_a_kept_negative_axle_acts_upwards(save):
    with pytest.warns(ScreeningWarning):
        vehicles = sl.read_wim(save(HEAD + "0,80,2,90,100,-10,0,25,0\n"), impossible="keep")
    effect = sl.simulate(vehicles.replace(direction=-1), LINE)["m"]
    assert (effect.maximum, effect.minimum) == pytest.approx((500, -50))
    with pytest.raises(sl.InputError, match="axle_loads"):
        vehicles.replace(axle_loads=[[100, -10]])


def test_vehicles_without_a_file_have_an_empty_screening():
    assert (list(axles([0]).screening), axles([0]).screening.read) == ([], 0)


def frame(time, **columns):
    return pd.DataFrame({"time_s": time, "speed_m_s": 20, "w1_kN": 100} | columns)


def test_unsorted_records_are_sorted_and_none_is_dropped():
    vehicles = sl.read_wim(frame([0, 400, 0, 300, 450], w1_kN=[90, 20, 30, 40, 50]))
    assert vehicles.time.tolist() == [0, 0, 300, 400, 450]
    assert vehicles.source_line.tolist() == [3, 1, 4, 2, 5]


TEN_DAYS = (np.arange(10_000) + 0.5) * 86.4
WITH_OUTAGE = TEN_DAYS[(TEN_DAYS < 4 * DAY) | (TEN_DAYS > 6 * DAY)]


def daily(vehicles):
    result = sl.simulate(vehicles, LINE)
    return result["m"].spectrum.total / (result.duration / DAY)


def test_an_outage_does_not_dilute_the_day():
    table = frame(pd.Timestamp("2024-03-01") + pd.to_timedelta(WITH_OUTAGE, unit="s"))
    period = {"start": "2024-03-01", "end": datetime(2024, 3, 11)}
    with pytest.warns(SilenceWarning, match="2024-03-04 23:59:16 to 2024-03-07 00:00:43"):
        assert daily(sl.read_wim(table, **period)) == pytest.approx(800)
    declared = sl.read_wim(table, **period, downtime=[("2024-03-05", "2024-03-07")])
    assert daily(declared) == pytest.approx(1000)
    assert sl.simulate(declared, LINE).block_coverage.tolist() == [1] * 4 + [0] * 2 + [1] * 4
    assert daily(sl.read_wim(table, **period, silences="downtime")) == pytest.approx(1000, rel=2e-4)
    assert daily(sl.read_wim(table, **period, silences="traffic")) == pytest.approx(800)
    assert not sl.read_wim(table, longest_silence=3 * DAY).screening.silences


def test_records_outside_the_period_are_accounted_for():
    vehicles = sl.read_wim(frame(TEN_DAYS), start=DAY, end=5 * DAY, downtime=[(2 * DAY, 3 * DAY)])
    assert (len(vehicles), vehicles.screening.dropped, len(vehicles.screening[0])) == (
        3000,
        7000,
        7000,
    )
    assert daily(vehicles) == pytest.approx(1000)


def test_one_vehicle_between_two_silences():
    vehicles = sl.read_wim(frame([*WITH_OUTAGE, 5 * DAY]), silences="downtime")
    assert len(vehicles.replace(direction=-1).downtime) == 2


def test_a_dead_lane_and_a_record_built_by_hand_are_warned_of():
    table = pd.concat([frame(TEN_DAYS + 9, lane=1), frame(WITH_OUTAGE, lane=2)])
    with pytest.warns(SilenceWarning, match="lane 2"):
        sl.read_wim(table)
    with pytest.warns(SilenceWarning, match="downtime"):
        sl.simulate(axles(WITH_OUTAGE), LINE)


def test_quiet_nights_are_no_outage():
    time = np.random.default_rng(1).uniform(0, 30 * DAY, 9000)
    assert not sl.read_wim(frame(time[time % DAY > 8 * HOUR])).screening.silences


def test_coarse_stamps_are_warned_of_where_they_matter():
    whole = sl.read_wim(frame([0.94, 1.94, 60.94], lane=[1, 2, 1]))
    assert whole.time_resolution == 1
    with pytest.warns(CoarseTimeWarning, match="about 20 m, on a line 20 m long. 1 of 3"):
        sl.simulate(whole, LINE)
    sl.simulate(whole, {"m": sl.Beam([100]).moment(at=50)})
    sl.simulate(whole[whole.lane == 1], LINE)
    sl.simulate(sl.read_wim(frame([0.94, 1.37, 60.5], lane=[1, 2, 1])), LINE)
