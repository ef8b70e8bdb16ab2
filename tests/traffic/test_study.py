"""The study-file keys of traffic models give what the Python API gives."""

import pytest

import spanlife as sl
from spanlife.comparison import compare_traffic
from spanlife.traffic import JammedLane, Jams, Platoons, Profile, ResampledClass
from spanlife.units import DAY, HOUR
from traffic.models import CAR, MIX, TRUCK, record

LINE = sl.Beam([40]).moment(at=12)
BRIDGE = """
[beam]
spans = [40]
[effects.moment]
moment_at = 12
"""
CLASSES = """
[traffic]
duration = "1 day"
[traffic.classes.car]
weight = { distribution = "lognormal", mean = 15, std = 4 }
axle_shares = [0.5, 0.5]
axle_spacings = [2.7]
length = 4.5
[traffic.classes.truck]
weight = { distribution = "lognormal", mean = 300, std = 60 }
axle_shares = [0.2, 0.4, 0.4]
axle_spacings = [3.5, 6.0]
length = 12
overhang = 1.2
"""
LANE = "[[traffic.lanes]]\nmix = { car = 0.7, truck = 0.3 }\n"
FLOWING = CLASSES + LANE + "flow = 300\nspeed = 20\n"
HOURS = [1, 2, 3] * 8
FILE = 'file = "site.csv"\nsilences = "traffic"\n'


@pytest.fixture
def run(tmp_path):
    def run(text):
        (tmp_path / "study.toml").write_text(text + BRIDGE)
        return sl.study.run(tmp_path / "study.toml", threads=1).data

    return run


@pytest.fixture
def site(tmp_path):
    record().to_frame().to_csv(tmp_path / "site.csv", index=False)
    return sl.read_wim(tmp_path / "site.csv", silences="traffic")


def assert_same(data, traffic):
    expected = sl.simulate(traffic, {"moment": LINE}, duration=DAY, seed=1, threads=1)
    assert data["simulation"]["vehicle_count"] == expected.vehicle_count
    assert data["simulation"]["effects"]["moment"]["maximum"] == pytest.approx(
        expected["moment"].maximum, rel=1e-12
    )


OPTIONS = {
    "class_speeds.car = { distribution = 'normal', mean = '108 km/h', std = 3 }": {
        "speed": {CAR: sl.Normal(30, 3), TRUCK: 20}
    },
    "headway_law = { distribution = 'empirical', values = [1, '1 min'] }": {
        "headway": sl.Empirical([1, 60])
    },
    f"flow_profile = {{ hours = {HOURS}, weekdays = [2, 1, 1, 1, 1, 1, 1] }}": {
        "flow_profile": Profile(HOURS, [2, 1, 1, 1, 1, 1, 1])
    },
    f"flow_profile.hours = {HOURS}\nclass_profiles.car.hours = {HOURS[::-1]}": {
        "flow_profile": {CAR: Profile(HOURS[::-1]), TRUCK: Profile(HOURS)}
    },
    f"speed_profile.hours = {HOURS}": {"speed_profile": Profile(HOURS)},
    "platoons = { classes = ['truck'], mean_size = 2, gap = '500 cm' }": {
        "platoons": Platoons([TRUCK], 2, 5)
    },
    "jams = { per_day = 3, length = '1 km', gap = 2, speed = 1, clearance = 50 }": {
        "jams": Jams(per_day=3, length=1000, gap=2, speed=1, clearance=50)
    },
    "jams = { at = ['8 h'], duration = '20 min', gap = 2, speed = 1, mix = { truck = 1 } }": {
        "jams": Jams(at=[8 * HOUR], duration=1200, gap=2, speed=1, mix={TRUCK: 1})
    },
}


@pytest.mark.parametrize("keys", OPTIONS)
def test_options_of_a_flowing_lane(run, keys):
    lane = sl.Lane(**{"mix": MIX, "flow": 300, "speed": 20} | OPTIONS[keys])
    assert_same(run(FLOWING + keys), sl.Traffic(lane))


def test_a_jammed_lane_beside_a_flowing_one(run):
    text = FLOWING + LANE + "jammed = true\ngap = 3\nspeed = 1\ndirection = -1"
    assert_same(run(text), sl.Traffic([sl.Lane(MIX, 300, 20), JammedLane(MIX, 3, 1, -1)]))


def test_lateral_scatter_reaches_the_lanes(tmp_path):
    lateral = "lateral = { distribution = 'normal', mean = '-10 cm', std = 0.3 }\n"
    jammed = LANE + "jammed = true\ngap = 3\nspeed = 1\n"
    (tmp_path / "study.toml").write_text(FLOWING + lateral + jammed + lateral + BRIDGE)
    lanes = sl.study.load(tmp_path / "study.toml")._sections.traffic.traffic.lanes
    assert [(lane.lateral.mean, lane.lateral.std) for lane in lanes] == [(-0.1, 0.3)] * 2


def test_a_resampled_class(run, site):
    keys = 'use_classes = ["truck", "car"]\nmin_weight = 20\nmax_weight = 330\nsmoothing = 0.1\n'
    lane = "[[traffic.lanes]]\nmix = { real = 1 }\nflow = 100\nspeed = 20"
    weight = site.gross_weight
    chosen = site[(site.vehicle_class != "bus") & (weight >= 20) & (weight < 330)]
    expected = sl.Lane({ResampledClass("real", chosen, smoothing=0.1): 1}, 100, 20)
    text = CLASSES + "[traffic.classes.real.resample]\n" + FILE + keys + lane
    assert_same(run(text), sl.Traffic(expected))


def test_a_comparison_with_a_file(run, site):
    keys = "heavy_classes = ['truck']\nplatoon_gap = 90\nslope = 5\ndesign_range = 900\nalpha = 0.8"
    data = run(FLOWING + f"[comparison]\neffect = 'moment'\nduration = '1 day'\n{FILE}{keys}")
    options = {"heavy": ["truck"], "platoon_gap": 90, "slope": 5, "design_range": 900, "alpha": 0.8}
    model = sl.Traffic(sl.Lane(MIX, 300, 20))
    expected = compare_traffic(site, model, LINE, duration=DAY, seed=1, threads=1, **options)
    for side in ("measured", "model"):
        for figure in ("platoons", "passages_per_day"):
            assert data["comparison"][side][figure] == getattr(getattr(expected, side), figure)


MISTAKES = {
    FLOWING + "gap = 2": "gap is for a lane with jammed = true",
    FLOWING + "jammed = true\ngap = 2": "flow cannot be used with jammed = true",
    CLASSES + LANE + "speed = 20": "missing flow",
    CLASSES + LANE + "jammed = true\nspeed = 2": "needs a gap",
    FLOWING + "headway = 'constant'\nheadway_law.value = 2": "not headway_law and headway",
    FLOWING + "platoons = { classes = ['truk'], mean_size = 2, gap = 5 }": "Did you mean 'truck'",
    FLOWING + "jams = { perday = 2, length = 500, gap = 2, speed = 1 }": "per_day",
    FLOWING + "speed_profile.hours = [1, 2]": "speed_profile: hours must have 24 or 168",
    FLOWING + "[traffic.classes.van]\nweight = 20": "missing axle_shares, axle_spacings",
    FLOWING + "[comparison]\neffect = 'moment'": "needs a file",
}


@pytest.mark.parametrize("text", MISTAKES, ids=MISTAKES.values())
def test_mistakes(run, text):
    with pytest.raises(sl.InputError, match=MISTAKES[text]):
        run(text)


@pytest.mark.parametrize(
    ("keys", "options"),
    [
        ("true", {}),
        ("{ cycle = 'none', smoothing = 0.1 }", {"cycle": "none", "smoothing": 0.1}),
        ("{ method = 'independent' }", {"method": "independent"}),
    ],
)
def test_a_model_fitted_to_a_record(run, site, keys, options):
    data = run(f"[traffic]\n{FILE}duration = '1 day'\nfit = {keys}")
    assert_same(data, sl.Traffic.from_vehicles(site, **options))


def test_a_fit_is_compared_with_its_own_record_and_needs_one(run, site):
    text = f"[traffic]\n{FILE}duration = '1 day'\nfit = true\n"
    data = run(text + "[comparison]\neffect = 'moment'\nduration = '30 days'")
    assert data["comparison"]["damage_ratio"] == pytest.approx(1, abs=0.05)
    with pytest.raises(sl.InputError, match="fit can only be used with file"):
        run(text.replace(FILE, ""))
    with pytest.raises(sl.InputError, match="needs a duration"):
        run(f"[traffic]\n{FILE}fit = true")
