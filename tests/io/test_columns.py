"""Names, units and labels of traffic tables, and pandas."""

import pickle
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

import spanlife as sl
from helpers import numbers, two_way
from spanlife.io import AssumptionWarning
from spanlife.units import FT, KG, KIP, KMH, LB, MPH, TF

LOADS, SPACINGS, SPEED = [60.0, 110.0, 80.0, 80.0], [3.5, 6.0, 1.3], 22.0


def lorry(names, force=1.0, length=1.0, speed=1.0, time="12.5"):
    """`names` are those of the time, the speed, the loads and the spacings."""
    first, second, load, spacing = names.split(",")
    head = [first, second, *(load.format(k) for k in (1, 2, 3, 4))]
    head += [spacing.format(k, k + 1) for k in (1, 2, 3)]
    values = [SPEED / speed, *np.divide(LOADS, force), *np.divide(SPACINGS, length)]
    return f"{','.join(head)}\n{time},{','.join(map(str, values))}\n"


def check(vehicles):
    assert vehicles.speed == pytest.approx([SPEED])
    assert vehicles.axle_loads[0] == pytest.approx(LOADS)
    assert vehicles.axle_spacings[0] == pytest.approx(SPACINGS)


@pytest.mark.parametrize(
    ("names", "units"),
    [
        ("time_s,speed_m_s,axle_load_{}_kN,axle_spacing_{}_m", ()),
        ("t,v_kmh,w{}_kg,s{}_mm", (KG, 1e-3, KMH)),
        ("Timestamp,Velocity [km/h],Axle {} weight [t],Spacing {}-{} [cm]", (TF, 0.01, KMH)),
        ("ArrivalTime,Speed (mph),AxleWeight{} (lbs),AxleSpacing{}{} (ft)", (LB, FT, MPH)),
        ("time,SPEED_MPH,AX{}_KIPS,SPC{}_FT", (KIP, FT, MPH)),
        ("time,speed (dm/s),load{} (100 kg),distance{} (0.1 m)", (100 * KG, 0.1, 0.1)),
        ("Zeit,Geschwindigkeit in km/h,Achslast {} in t,Achsabstand {} in m", (TF, 1, KMH)),
        ("time,SPEED,AWT0{},W{}_{}", (KG, 0.01, KMH)),
        ("wim.ts,wim.v,wim.acws.w.{},wim.ads.d.{}", ()),
    ],
)
def test_usual_names(save, names, units):
    check(sl.read_wim(save(lorry(names, *units))))


def test_other_names_take_a_map(save):
    path = save(lorry("Quand,Allure,Charge {} brute,Pas {}", TF, 0.01, KMH))
    with pytest.raises(sl.FileError, match=r"'Quand', 'Allure'.*columns=\{'time'"):
        sl.read_wim(path)
    columns = {"time": 1, "speed": "allure", "axle_loads": "Charge {} brute"}
    columns["axle_spacings"] = ["Pas 1", "Pas 2", 9]
    units = {"speed": "km/h", "axle_loads": "t", "axle_spacings": "cm", "time": "min"}
    vehicles = sl.read_wim(path, columns=columns, units=units)
    check(vehicles)
    assert vehicles.time[0] == 750
    with pytest.raises(sl.InputError, match="Did you mean 'axle_loads'"):
        sl.read_wim(path, columns={"axle_load": "x"})
    with pytest.raises(sl.InputError, match="no unit of speed"):
        sl.read_wim(path, columns=columns, units={"speed": "kg"})


@pytest.mark.parametrize("units", [(KG, 1e-3, KMH), (TF, 1, KMH), (1, 0.01, KMH)])
def test_a_unit_that_only_the_sizes_tell_is_warned_of(save, units):
    with pytest.warns(AssumptionWarning, match="units=") as caught:
        check(sl.read_wim(save(lorry("time,speed,w{},s{}", *units))))
    assert len(caught) == 3


@pytest.mark.filterwarnings("ignore::spanlife.io.AssumptionWarning")
@pytest.mark.parametrize(
    ("names", "units", "message"),
    [
        ("time,speed,w{}_kN,s{}_m", (), r"m/s or km/h.*units=\{'speed'"),
        ("time,speed_mph,w{},s{}_ft", (2 * LB, FT, MPH), r"kg or N or lb|kg or lb"),
        ("time,speed_mph,w{} (tons),s{}_ft", (TF, FT, MPH), "'tons'"),
    ],
)
def test_a_unit_that_cannot_be_told_is_refused(save, names, units, message):
    with pytest.raises(sl.FileError, match=message):
        sl.read_wim(save(lorry(names, *units)))


def test_a_wrong_unit_is_not_screened_away(save):
    with pytest.raises(sl.FileError, match=r"1 of 1 records are impossible.*units="):
        sl.read_wim(save(lorry("time,v_m_s,w{}_kN,s{}_m", KG)))


def frame(time, **columns):
    return pd.DataFrame(
        {"time": time, "speed_kmh": 80, "w1_kN": 50, "w2_kN": 90, "s1_m": 4} | columns
    )


@pytest.mark.parametrize(
    ("time", "unit", "step"),
    [
        (45322 + np.arange(50) / 1440, "d", 60),
        (1.7e12 + 60_000 * np.arange(50), "ms", 60),
        (np.arange(50) / 60, "h", 60),
    ],
)
def test_times_that_are_not_seconds(time, unit, step):
    with pytest.raises(sl.FileError, match="does not look like seconds"):
        sl.read_wim(frame(time))
    assert np.diff(sl.read_wim(frame(time), units={"time": unit}).time) == pytest.approx(step)


def test_clock_times_without_dates():
    packed = [100000 + 100 * (s // 60) + s % 60 for s in range(0, 3500, 7)]
    with pytest.raises(sl.FileError, match="does not look like seconds"):
        sl.read_wim(frame(packed))
    assert sl.read_wim(frame(["10:00:01", "9:59"])).time.tolist() == [35940, 36001]
    with pytest.raises(sl.FileError, match="pass midnight"):
        sl.read_wim(frame(["23:59:01", "00:00:02"]))


def test_lists_of_axles():
    for loads, spacings in [
        (LOADS, SPACINGS),
        (str(LOADS), "3.5;6;1.3"),
        ("60 110 80 80", "3.5,6,1.3"),
    ]:
        columns = {"t": [0], "v (m/s)": SPEED, "axle_loads_kN": [loads], "spacings_m": [spacings]}
        check(sl.read_wim(pd.DataFrame(columns)))


def test_spacings_counted_from_the_axle_before():
    assert sl.read_wim(frame([0], s1_m=0, s2_m=4)).axle_spacings[0].tolist() == [4]
    table = frame(9.0 * np.arange(20), w3_kN=70, w4_kN=70, s2_m=9, s3_m=10.3)
    with pytest.warns(AssumptionWarning, match="distances from its front"):
        sl.read_wim(table)


def test_lanes_and_directions():
    def streams(table, **options):
        vehicles = sl.read_wim(table, **options)
        return list(zip(vehicles.lane.tolist(), vehicles.direction.tolist(), strict=True))

    time = [0, 10, 20]
    assert streams(frame(time, lane=[1, 2, 1], dir=[1, 1, 2])) == [(1, 1), (2, 1), (3, -1)]
    compass = frame(time, lane=["slow", "fast", "other"], direction=["S", "S", "N"])
    lanes = {"slow": 1, "fast": 2, "other": 3}
    with pytest.warns(AssumptionWarning, match="direction_labels="):
        assert streams(compass, lane_labels=lanes) == [(1, -1), (2, -1), (3, 1)]
    signs = {"S": 1, "N": -1}
    assert streams(compass, lane_labels=lanes, direction_labels=signs) == [(1, 1), (2, 1), (3, -1)]
    plain = frame(time, lane=[0, 1, 1])
    assert streams(plain, lane_labels={0: 1, 1: 2}, direction={2: -1}) == [(1, 1), (2, -1), (2, -1)]
    assert streams(plain, columns={"lane": ""}, direction=-1) == [(1, -1)] * 3


def test_one_speed_for_all():
    table = frame([0, 10]).drop(columns="speed_kmh")
    with pytest.raises(sl.FileError, match="speed="):
        sl.read_wim(table)
    assert sl.read_wim(table, speed=20).speed.tolist() == [20, 20]


@pytest.mark.parametrize("through", ["frame", "csv"])
def test_a_round_trip_changes_no_result(tmp_path, through):
    made = two_way().generate(1800, seed=1)
    made = made.replace(lateral=np.linspace(-1, 1, len(made)).round(3), start=None, duration=None)
    source = made.to_frame()
    if through == "csv":
        sl.write_wim(made, source := tmp_path / "made.csv")
    read = pickle.loads(pickle.dumps(sl.read_wim(source)))
    for name in ("time", "speed", "length", "lateral", "gross_weight", "wheelbase"):
        assert getattr(read, name) == pytest.approx(getattr(made, name), rel=1e-14)
    assert read.vehicle_class.tolist() == made.vehicle_class.tolist()
    if through == "frame":
        line = {"m": sl.Beam([30]).moment(at=10)}
        assert numbers(sl.simulate(read, line)) == numbers(sl.simulate(made, line))


@pytest.mark.parametrize("zone", [None, UTC])
def test_dates_survive_pandas(zone):
    epoch = datetime(2024, 2, 29, tzinfo=zone)
    made = sl.Vehicles([86399.999, 86403.001], 20, [[50, 60]] * 2, [[3]] * 2, epoch=epoch)
    table = made.to_frame()
    assert table["time"][1] == pd.Timestamp("2024-03-01 00:00:03.001", tz=zone)
    for source in (table, table.set_index("time"), table.convert_dtypes()):
        before = source.copy()
        read = sl.read_wim(source)
        assert (read.epoch, read.time.tolist()) == (epoch, made.time.tolist())
        pd.testing.assert_frame_equal(source, before)


def test_text_stays_text(tmp_path):
    names = ["=1+1", "+x", "@a", "'quoted", 'a,"b"\nc', "大型"]
    made = sl.Vehicles(np.arange(6) * 9, 20, [[50]] * 6, [[]] * 6, vehicle_class=names)
    sl.write_wim(made, tmp_path / "out.csv")
    cells = pd.read_csv(tmp_path / "out.csv")["vehicle_class"]
    assert not cells.str.match("[=+@]").any()
    assert sl.read_wim(tmp_path / "out.csv").vehicle_class.tolist() == names
