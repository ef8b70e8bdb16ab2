"""What `Results.write` and `reproduce --out` put into a folder."""

import functools
import json
import zipfile
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import spanlife as sl
from spanlife.cli import main
from spanlife.report._folder import write_together
from spanlife.study import Results

FILES = ["report.html", "results.json", "tables.xlsx"]


def contents(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def sheets(folder):
    with CalamineWorkbook.from_path(folder / "tables.xlsx") as book:
        found = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    return {rows[0][0]: rows[3:] for rows in found}


def bare(results, **changes):
    """The results without what is drawn, as another version might have stored them."""
    drawn = ("simulation", "details", "influence_lines", "supports")
    return Results({k: v for k, v in results.data.items() if k not in drawn} | changes)


def test_stored_results_give_the_same_bytes_whatever_the_plot_settings(report, tmp_path):
    with matplotlib.rc_context({"lines.linewidth": 7, "text.usetex": True}):
        before = dict(matplotlib.rcParams.copy().find_all("svg|lines|text|font"))
        sl.study.read_results(report.parent).write(tmp_path)
        assert dict(matplotlib.rcParams.find_all("svg|lines|text|font")) == before
    assert list(contents(tmp_path)) == FILES
    assert contents(tmp_path) == contents(report.parent)


def test_the_page_is_in_order(report):
    page = report.read_text("utf-8")
    parts = ["Verdict", "The study file", "Influence line of", "The maximum of", "Stress spectrum"]
    parts += ["by vehicle class.", "by year.", "SHA-256"]
    places = [page.index(part) for part in parts]
    assert places == sorted(places)


def test_the_workbook_holds_every_table_unrounded_and_no_formula(results, report, names):
    found = sheets(report.parent)
    for table in results.tables:
        assert found[table.title][0] == table.columns
        for ours, stored in zip(table.rows, found[table.title][1:], strict=True):
            assert stored == [c if isinstance(c, str) else float(f"{c:.16g}") for c in ours]
    assert names.van in [row[1] for row in found["Damage by vehicle class"]]
    with zipfile.ZipFile(report.parent / "tables.xlsx") as book:
        assert not [name for name in book.namelist() if b"<f>" in book.read(name)]


def test_the_drawn_spectrum_and_curve_give_the_damage(results, names):
    own = results.data["details"][names.detail]
    ranges, counts = own["spectrum"]["ranges"], np.diff([0, *own["spectrum"]["cycles"]])
    curve = np.log([own["sn_curve"]["ranges"], own["sn_curve"]["cycles"]])[:, -2::-1]
    lives = np.exp(np.interp(np.log(ranges), *curve, left=np.inf))
    assert np.sum(counts / lives) == pytest.approx(100 * own["damage_per_year"], rel=0.02)
    assert own["stress_factor"] == pytest.approx(1e-3 / 0.02)


def test_tables_of_unknown_analyses_show_and_old_ones_go(results, tmp_path):
    (tmp_path / "notes.csv").write_text("mine")
    table = {"title": "Scour", "columns": ["a", "b"], "rows": [["x\x07", None]], "note": ""}
    for tables in ([table | {"section": "river_beds"}], [table]):
        page = bare(results, tables=tables).write(tmp_path).read_text("utf-8")
        assert ("River beds" in page) == ("section" in tables[0])
        assert sheets(tmp_path)["Scour"][1] == ["x\\x07", "undefined"]
        assert ">x\\x07<" in page
    bare(results, tables=[], warnings=["a <doubt>"]).write(tmp_path)
    assert "Scour" not in sheets(tmp_path)
    assert "a &lt;doubt&gt;" in (tmp_path / "report.html").read_text("utf-8")
    assert list(contents(tmp_path)) == ["notes.csv", *FILES]
    assert json.loads((tmp_path / "results.json").read_bytes())["warnings"] == ["a <doubt>"]


@pytest.mark.parametrize("error", [PermissionError(13, "Denied"), KeyboardInterrupt()])
def test_a_file_that_cannot_be_replaced_leaves_the_others_alone(tmp_path, monkeypatch, error):
    write_together(tmp_path, {"a": b"old", "c": b"old"})
    replace = Path.replace

    def locked(source, target):
        if target.name == "c":
            raise error
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(sl.FileError if isinstance(error, OSError) else KeyboardInterrupt):
        write_together(tmp_path, dict.fromkeys("abc", b"new"))
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_folder_or_a_file_in_the_way_is_named(tmp_path):
    (tmp_path / "b").mkdir()
    with pytest.raises(sl.FileError, match=r"cannot write .*b: "):
        write_together(tmp_path, dict.fromkeys("ab", b"new"))
    assert [path.name for path in tmp_path.iterdir()] == ["b"]
    (tmp_path / "file").touch()
    with pytest.raises(sl.FileError, match=r"cannot write .*file.a: "):
        write_together(tmp_path / "file", {"a": b""})


def test_reproduce_writes_its_tables_and_figures(tmp_path, monkeypatch):
    monkeypatch.setattr(sl.reproduce, "run", functools.cache(sl.reproduce.run))
    with pytest.raises(SystemExit, match="0"):
        main(["reproduce", "nishimura", "--out", str(tmp_path)])
    paper, folder = sl.reproduce.run("nishimura", seed=1), tmp_path / "nishimura"
    assert (folder / "report.html").read_text("utf-8").count("<svg") == len(paper.figures) > 0
    assert {item.title for item in (*paper.tables, *paper.figures)} <= set(sheets(folder))


def test_preset_traffic_is_called_a_stand_in(results, report, tmp_path):
    inputs = {"traffic": {"lanes": [{"preset": "miki-C"}]}}
    assert "stand-ins" in bare(results, inputs=inputs).write(tmp_path).read_text("utf-8")
    assert "stand-ins" not in report.read_text("utf-8")
