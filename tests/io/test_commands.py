"""`spanlife wim`, `spanlife count`, and studies that read files."""

import json
import re

import pytest

import spanlife as sl
from spanlife.cli import main
from spanlife.traffic import ScreeningWarning

RECORDS = (
    "When;Spur;V;P1;P2;D1\n"
    "01/02/2024 10:00:00,5;0;80;5;10;4\n"
    "01/02/2024 10:01:00,25;1;90;2;3;3,5\n"
    "01/02/2024 10:02:00;0;85;5;-1;4\n"
    "01/02/2024 10:30:00;0;85;6;12;4\n"
)
SETTLED = "--date-order dmy --unit axle_loads=t --unit speed=km/h --unit axle_spacings=m "
SETTLED += "--lane-label 0=1 --lane-label 1=2"


@pytest.fixture
def command(capsys):
    def run(*parts, words=""):
        with pytest.raises(SystemExit) as ended:
            main([*map(str, parts), *words.split()])
        out, err = capsys.readouterr()
        return ended.value.code, re.sub(" +", " ", out), err

    return run


def test_wim(command, save, tmp_path):
    path, out, findings = save(RECORDS), tmp_path / "out.mon", tmp_path / "findings.csv"
    status, _, error = command("wim", path)
    assert status == 1
    assert "line 2" in error and "--date-order 'dmy'" in error and "Traceback" not in error
    status, shown, warning = command(
        "wim", path, "--out", out, "--findings", findings, words=SETTLED
    )
    assert (status, warning.count("warning:")) == (0, 1)
    assert "negative axle load impossible 1 dropped 4" in shown
    assert "2024-02-01 10:00:00" in shown and " 176.5 117.7 " in shown
    assert findings.read_text() == 'line,reason,action\n4,"negative axle load",dropped\n'
    assert sl.read_wim(out).lane.tolist() == [1, 2, 1]
    assert command("wim", path, "--impossible", "refuse", words=SETTLED)[0] == 1
    outage = "2024-02-01T10:05/2024-02-01T10:20"
    shown = command("wim", path, "--downtime", outage, "--speed", "36 km/h", words=SETTLED)[1]
    assert "Downtime 2024-02-01 10:05:00" in shown and " 36 " in shown
    assert "different files" in command("wim", path, "--out", path)[2]


def test_count(command, save):
    path = save("time (s),G (um/m)\n" + "".join(f"{k},{400 * (k % 2)}\n" for k in range(2001)))
    status, shown, _ = command("count", path, "--modulus", "200 GPa", "--curve", "eurocode:80")
    assert status == 0 and "Cycles 1,000" in shown and "Largest range 80 MPa" in shown
    life = 2001 / sl.units.YEAR / 0.0005
    assert f" 0.0005 {1 / life:.5g} {life:.5g}" in shown
    own = "--modulus 200000 --strength 40 --slope 5 --duration 1year"
    assert " 0.016 0.016 62.5" in command("count", path, words=own)[1]
    status, _, error = command("count", path, "--curve", "jssc:E")
    assert status == 1 and "--modulus" in error
    assert "--gaps 'join'" in command("count", save("1\nNaN\n2\n"))[2]


def test_count_gives_the_life_of_the_library(command, save):
    path = save("G (MPa)\n" + "0\n50\n" * 1000)
    shown = command("count", path, words="--curve eurocode:80 --duration 1day")[1]
    knee = 80 * 0.4 ** (1 / 3)
    years = 5e6 * (knee / 50) ** 5 / (999.5 * 365)
    assert (
        " infinite" in shown and f"reaching {knee:.4g} MPa, and is otherwise {years:.4g}" in shown
    )


def test_count_takes_the_options_of_every_reader(command, save):
    path = save("9\t9\nA\tG\n1\t1.500\n2\t2.250\n")
    words = "--column G --skip-rows 1 --separator tab --decimal ,"
    assert "Largest range 750" in command("count", path, words=words)[1]


STUDY = """
[traffic]
file = "records.csv"
date_order = "dmy"
units = { axle_loads = "t", speed = "km/h", axle_spacings = "m" }
lane_labels = { 0 = 1, 1 = 2 }
direction = { 2 = -1 }
downtime = [[2024-02-01 10:05:00, "2024-02-01 10:20"]]
plausible = { max_axle_load = "11 t" }

[effects.line]
file = "lines.txt"
line = "B"
length_unit = "cm"
lane_factors = [1, 0]

[effects.deck]
surface_file = "deck.txt"
lane_centres = [2, 6]
factor = 2
"""


@pytest.fixture
def study(save):
    save(RECORDS, "records.csv")
    save("x,A,B\n0,0,0\n100,5,1\n200,0,0\n", "lines.txt")
    save(",0,8\n0,0,0\n1,0,8\n2,0,0\n", "deck.txt")
    return lambda text: sl.study.run(save(text, "study.toml")).data


def test_a_study_keeps_the_screening(study):
    with pytest.warns(ScreeningWarning):
        data = study(STUDY)
    effects, screening = data["simulation"]["effects"], data["screening"]
    assert effects["line"]["maximum"] == pytest.approx(12 * sl.units.TF)
    assert effects["deck"]["maximum"] == pytest.approx(2 * 2 * 12 * sl.units.TF)
    assert data["simulation"]["duration"] == 1799.5 - 900
    assert [(own["lines"], own["dropped"]) for own in screening["findings"]] == [
        ([4], True),
        ([5], False),
    ]
    assert set(data["input_sha256"]) == {"records.csv", "lines.txt", "deck.txt"}
    assert "negative axle load" in data["warnings"][0]
    with pytest.warns(ScreeningWarning):
        far = study(STUDY.replace("[traffic]", "[traffic]\nuse_lanes = [2]"))["simulation"]
    assert far["effects"]["deck"]["at_maximum"]["vehicles"]["direction"] == [-1]


@pytest.mark.usefixtures("study")
def test_the_command_reports_the_warnings_of_reading(command, save, tmp_path):
    path, out = save(STUDY, "study.toml"), tmp_path / "out"
    assert command("run", path, "--out", out)[2].count("negative axle load") == 1
    assert command("run", path, "--out", out, "--bridges", save("name\nnorth\n"))[0] == 0
    for folder in (out, out / "north"):
        warnings = json.loads((folder / "results.json").read_text("utf-8"))["warnings"]
        assert sum("records were dropped" in text for text in warnings) == 1
        assert "records were dropped" in (folder / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('date_order = "dmy"', "", "traffic.file: .*line 2.*date_order"),
        ("date_order", "date_ordr", "Did you mean 'date_order'"),
        ("[traffic]", "[traffic]\nuse_lanes = [3]", "traffic.use_lanes: unknown lane 3"),
        ('file = "records.csv"', "", "can only be used with file"),
        ('line = "B"', "", "effects.line.file: .*line="),
        ("lane_centres = [2, 6]", "", "effects.deck.lane_centres"),
    ],
)
def test_mistakes_in_a_study(study, old, new, message):
    with pytest.raises(sl.FileError, match=message):
        study(STUDY.replace(old, new))
